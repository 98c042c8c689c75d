// Numbers are typed into text inputs, so a phone has to be told to offer its digit keys.
if (!window.tdhKeyboard) {
  const mark = () => {
    const unmarked = '[class*="st-key-number-"] input:not([inputmode="decimal"])';
    for (const input of document.querySelectorAll(unmarked)) input.inputMode = "decimal";
  };
  window.tdhKeyboard = new MutationObserver(mark);
  window.tdhKeyboard.observe(document.body, { childList: true, subtree: true });
  mark();
}
