if (!window.tdhWatcher) {
  // Numbers are typed into text inputs, so a phone has to be told to offer its digit keys.
  const offerDigits = () => {
    const unmarked = '[class*="st-key-number-"] input:not([inputmode="decimal"])';
    for (const input of document.querySelectorAll(unmarked)) input.inputMode = "decimal";
  };
  window.tdhWatcher = new MutationObserver(offerDigits);
  window.tdhWatcher.observe(document.body, { childList: true, subtree: true });
  offerDigits();
  // After a moment, since the page is too short to scroll until its inputs have loaded.
  window.tdhScrollTo = (selector) => {
    const { dataset } = document.body;
    dataset.scrollingTo = selector;
    setTimeout(() => {
      if (dataset.scrollingTo) document.querySelector(dataset.scrollingTo)?.scrollIntoView();
      delete dataset.scrollingTo;
    }, 300);
  };
  // Never from under someone's hand.
  addEventListener("pointerdown", () => delete document.body.dataset.scrollingTo, true);
}
