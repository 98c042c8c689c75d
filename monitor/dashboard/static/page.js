if (!window.tdhWatcher) {
  // Numbers are typed into text inputs, so a phone has to be told to offer its digit keys.
  const offerDigits = () => {
    const unmarked = '[class*="st-key-number-"] input:not([inputmode="decimal"])';
    for (const input of document.querySelectorAll(unmarked)) input.inputMode = "decimal";
  };
  // On a phone the result of a save can lie above what is on screen.
  let lastSaved;
  const showSaved = () => {
    const box = document.querySelector("[data-saved]");
    if (box && box.dataset.saved !== lastSaved) {
      lastSaved = box.dataset.saved;
      box.scrollIntoView({ block: "center" });
    }
  };
  window.tdhWatcher = new MutationObserver(() => { offerDigits(); showSaved(); });
  window.tdhWatcher.observe(document.body, { childList: true, subtree: true });
  offerDigits();
}
