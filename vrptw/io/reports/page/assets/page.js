// Ties the choice of vehicle to the map, the timelines and the drivers' pages.
// The user's text enters the document only as text nodes, never as markup.
function make(tag, className = "", text = "") {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

async function start() {
  const byId = (id) => document.getElementById(id);
  const plan = JSON.parse(byId("plan").textContent);
  const [choice, tip] = [byId("vehicle"), byId("tip")];
  const rows = new Map(plan.unserved.map((node) => [node, `unserved-${node}`]));
  plan.routes.forEach((route, vehicle) =>
    route.lines.forEach((line, index) => line.number && rows.set(line.node, `row-${vehicle}-${index}`)),
  );
  let map = null;
  const chosen = () => (choice.value === "" ? null : Number(choice.value));

  // Each driver's page has an address of its own, such as plan.html#vehicle-3.
  function addressed() {
    const sheet = byId(location.hash.slice(1));
    return sheet?.matches(".sheet") ? Number(sheet.dataset.vehicle) : null;
  }

  function setAddress(vehicle) {
    const hash = vehicle === null ? "" : `#${document.querySelectorAll(".sheet")[vehicle].id}`;
    // A page inside a notebook's frame has no address to change.
    if (location.protocol !== "about:") history.replaceState(null, "", location.href.split("#")[0] + hash);
  }

  function choose(vehicle) {
    choice.value = vehicle ?? "";
    document.body.classList.toggle("one", vehicle !== null);
    for (const element of document.querySelectorAll(".sheet, #vehicles tbody tr")) {
      element.classList.toggle("chosen", element.dataset.vehicle === choice.value);
    }
    byId("print").textContent = vehicle === null ? "Print all pages" : "Print this page";
    byId("all").hidden = vehicle === null;
    tip.hidden = true;
    if (vehicle !== addressed()) setAddress(vehicle);
    timeline.show(vehicle);
    map?.show(vehicle);
  }

  // A label repeats the stop's row, so that it says what the driver's page says.
  function describe({ node, row: id = rows.get(node) }) {
    if (!id) return [make("strong", "", plan.ids[node]), make("p", "", "Depot")];
    const row = byId(id);
    const titles = row.closest("table").tHead.rows[0].cells;
    const facts = make("dl");
    const add = (title, text) => text && facts.append(make("dt", "", title), make("dd", "", text));
    add("Stop", row.querySelector(".reference")?.textContent);
    for (const detail of row.querySelectorAll("[data-title]")) add(detail.dataset.title, detail.textContent);
    for (const cell of row.querySelectorAll(".fact")) add(titles[cell.cellIndex].textContent, cell.textContent);
    return [make("strong", "", row.querySelector(".name").textContent), make("p", "", row.dataset.about), facts];
  }

  function hover(event, spots) {
    tip.hidden = !spots.length;
    if (tip.hidden) return;
    tip.replaceChildren(...spots.slice(0, 3).flatMap(describe));
    if (spots.length > 3) tip.append(make("p", "", `and ${spots.length - 3} more here`));
    const beside = (at, size, room) => Math.max(0, at + 14 + size > room ? at - 14 - size : at + 14);
    tip.style.left = `${beside(event.x, tip.offsetWidth, document.documentElement.clientWidth)}px`;
    tip.style.top = `${beside(event.y, tip.offsetHeight, innerHeight)}px`;
  }

  const timeline = new Timeline(byId("timeline"), plan, { choose, hover });
  const onClick = (selector, action) => {
    for (const element of document.querySelectorAll(selector)) {
      element.addEventListener("click", () => action(element.dataset));
    }
  };
  choice.addEventListener("change", () => choose(chosen()));
  addEventListener("keydown", (event) => event.key === "Escape" && choose(null));
  addEventListener("scroll", () => (tip.hidden = true));
  onClick("#all", () => choose(null));
  onClick("#print", () => print());
  onClick("#vehicles tbody tr", ({ vehicle }) => {
    choose(Number(vehicle));
    scrollTo(0, 0);
  });
  addEventListener("hashchange", () => choose(addressed()));
  choose(addressed() ?? chosen());
  rememberTicks();
  offerSearch(...byId("search").children, (row) => {
    const sheet = row.closest(".sheet");
    choose(sheet && Number(sheet.dataset.vehicle));
    document.querySelector(".found")?.classList.remove("found");
    row.classList.add("found");
    row.scrollIntoView({ block: "center" });
  });

  if (byId("map")) {
    const views = await Bokeh.embed.embed_item(JSON.parse(byId("figure").textContent), "map");
    const [view] = views.roots;
    await view.ready;
    map = new RouteMap(byId("map"), view.model, plan, { choose, hover });
    map.show(chosen());
    onClick("[data-zoom]", ({ zoom }) => map.zoom(Number(zoom)));
    onClick("#fit", () => map.fit());
    onClick("#far", () => map.fit(true));
    onClick("[data-find]", ({ find }) => {
      map.goTo(Number(find));
      scrollTo(0, 0);
    });
  }
  document.body.dataset.ready = "";
}

start();
