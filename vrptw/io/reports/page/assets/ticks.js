// The stops that a driver has ticked off outlast a reload, on that phone alone.
function rememberTicks() {
  const keyOf = (sheet) => `vrptw ${sheet.dataset.digest}`;
  const boxesOf = (sheet) => [...sheet.querySelectorAll(".done input")];
  try {
    for (const sheet of document.querySelectorAll(".sheet")) {
      const saved = localStorage.getItem(keyOf(sheet));
      if (saved) boxesOf(sheet).forEach((box, index) => (box.checked = saved[index] === "1"));
      sheet.addEventListener("change", () => {
        localStorage.setItem(keyOf(sheet), boxesOf(sheet).map((box) => Number(box.checked)).join(""));
      });
    }
  } catch {
    // A preview of an attachment may have no storage. The ticks then last while it is open.
  }
}
