// Finds a stop by its id, its customer or any of its details.
function offerSearch(input, list, pick) {
  const MOST = 8;
  const folded = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  const textsOf = (row, selector) => [...row.querySelectorAll(selector)].map((own) => own.textContent);
  let stops = null;

  function entry(row) {
    const button = make("button");
    button.append(make("strong", "", textsOf(row, ".name, .reference").join(", ")), make("span", "", row.dataset.about));
    button.addEventListener("click", () => {
      list.hidden = true;
      pick(row);
    });
    return button;
  }

  input.addEventListener("input", () => {
    stops ??= [...document.querySelectorAll("tbody.customer, #unserved tbody tr")].map((row) => ({
      row,
      names: textsOf(row, ".name, .reference").map(folded),
      text: folded(textsOf(row, ".name, .reference, .detail").join("\n")),
    }));
    const wanted = folded(input.value).trim();
    const words = wanted.split(/\s+/);
    const found = stops.filter(({ text }) => words.every((word) => text.includes(word)));
    found.sort((one, other) => other.names.includes(wanted) - one.names.includes(wanted));
    list.replaceChildren(...found.slice(0, MOST).map(({ row }) => entry(row)));
    if (!found.length) list.append(make("p", "", "Nothing found"));
    if (found.length > MOST) list.append(make("p", "", `and ${found.length - MOST} more`));
    list.hidden = !wanted;
  });
  input.addEventListener("keydown", ({ key }) => key === "Enter" && !list.hidden && list.querySelector("button")?.click());
  addEventListener("click", ({ target }) => target === input || (list.hidden = true));
}
