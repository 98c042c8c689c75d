if (!window.tdhWatcher) {
  // Numbers are typed into text inputs, so a phone has to be told to offer its digit keys.
  const offerDigits = () => {
    const unmarked = '[class*="st-key-number-"] input:not([inputmode="decimal"])';
    for (const input of document.querySelectorAll(unmarked)) input.inputMode = "decimal";
  };
  // On a phone the answer to a save can lie above or below what is on screen.
  let lastAnswer;
  const showAnswer = () => {
    const box = document.querySelector("[data-saved], .st-key-objection .tdh-box");
    const answer = box && (box.dataset.saved || box.textContent);
    if (answer && answer !== lastAnswer) box.scrollIntoView({ block: "center" });
    lastAnswer = answer;
  };
  window.tdhWatcher = new MutationObserver(() => { offerDigits(); showAnswer(); });
  window.tdhWatcher.observe(document.body, { childList: true, subtree: true });
  offerDigits();
}
