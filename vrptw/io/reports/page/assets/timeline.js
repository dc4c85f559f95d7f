// A lane for each vehicle, or for each step of the chosen one.
class Timeline {
  constructor(element, plan, { choose, hover }) {
    Object.assign(this, { element, plan });
    const target = (event, key) => event.target.closest(`[data-${key}]`)?.dataset[key];
    element.addEventListener("click", (event) => {
      if (target(event, "vehicle")) choose(Number(target(event, "vehicle")));
    });
    element.addEventListener("pointermove", (event) => {
      hover(event, target(event, "row") ? [{ row: target(event, "row") }] : []);
    });
    element.addEventListener("mouseleave", (event) => hover(event, []));
    new ResizeObserver(() => this.thinTicks()).observe(element);
  }

  thinTicks() {
    const ticks = [...this.element.querySelectorAll(".tick")];
    const widest = Math.max(...ticks.map((tick) => tick.offsetWidth));
    const step = ticks.length > 1 && Math.ceil((widest + 8) / (ticks[1].offsetLeft - ticks[0].offsetLeft));
    ticks.forEach((tick, index) => (tick.style.visibility = index % step ? "hidden" : ""));
  }

  show(vehicle) {
    const { routes } = this.plan;
    this.axis = vehicle === null ? this.plan.axis : routes[vehicle].axis;
    const lanes = make("div", "lanes");
    const grid = make("div", "grid");
    const [head, scale] = this.lane("div", "axis");
    for (const [time, text] of this.axis.ticks) {
      scale.append(this.span("tick", time, time, text));
      grid.append(this.span("rule", time, time));
    }
    lanes.append(grid);
    const isTiny = routes.reduce((sum, route) => sum + route.lines.length + 1, 0) <= 24;
    const hasSteps = isTiny || vehicle !== null;
    routes.forEach((route, index) => {
      if (vehicle !== null && index !== vehicle) return;
      lanes.append(...(hasSteps ? this.steps(route, index) : [this.day(route, index)]));
    });
    // Few lanes have room for a caption each, and many must be thin.
    const count = lanes.children.length - 1;
    this.element.dataset.look = hasSteps ? "steps" : count <= 12 ? "roomy" : "thin";
    this.element.style.setProperty("--lanes", count);
    this.element.replaceChildren(head, lanes);
    this.element.scrollTop = 0;
    this.thinTicks();
  }

  day(route, vehicle) {
    const [lane, track] = this.heading(route, vehicle, "day");
    route.lines.forEach((line, index) => {
      const bars = this.bars(route.lines, index);
      for (const bar of bars) bar.dataset.row = `row-${vehicle}-${index}`;
      if (line.number) bars.at(-1).append(make("b", "", line.number));
      track.append(...bars);
    });
    return lane;
  }

  heading(route, vehicle, name) {
    const [lane, track, label] = this.lane("button", name, route);
    lane.dataset.vehicle = vehicle;
    lane.ariaLabel = `Vehicle ${route.number}`;
    label.append(make("span", "badge", route.number), make("span", "brief", route.caption[0]));
    lane.append(make("span", "caption", route.caption.join(" · ")));
    return [lane, track];
  }

  steps(route, vehicle) {
    const lanes = route.lines.map((line, index) => {
      const [lane, track, label] = this.lane("div", "step", route);
      lane.dataset.row = `row-${vehicle}-${index}`;
      const name = line.kind === "break" ? "" : document.querySelector(`#${lane.dataset.row} .name`).textContent;
      const mark = line.number ? `badge ${line.kind}` : "role";
      label.append(make("span", mark, line.number || line.kind), name);
      for (const [ready, due] of line.windows) track.append(this.span("window", ready, due));
      for (const [begin, end, limit] of line.rides ?? []) {
        const isOver = end - limit > 1e-6 * (limit - begin);
        track.append(this.span(limit > this.axis.last ? "ride-limit beyond" : "ride-limit", begin, limit));
        track.append(this.span(isOver ? "ride over" : "ride", begin, end));
      }
      track.append(...this.bars(route.lines, index));
      return lane;
    });
    return [this.heading(route, vehicle, "heading")[0], ...lanes];
  }

  // The drive to a line, the wait there, and what is done there.
  bars(lines, index) {
    const { kind, arrival, start, departure, slow = [] } = lines[index];
    const bars = [];
    if (index) {
      // A break may lie inside the service before it, which then ends after the break.
      const place = lines.findLast((line, at) => at < index && line.kind !== "break");
      const left = Math.max(place.departure, lines[index - 1].departure);
      if (left <= arrival) bars.push(this.span("drive", left, arrival));
      bars.push(...slow.map(([from, to]) => this.span("slow", from, to)));
      if (start > arrival) bars.push(this.span("wait", arrival, start));
    }
    const look = lines[index].number ? "service" : kind === "break" ? "break" : "depot";
    return [...bars, this.span(look, start, departure)];
  }

  lane(tag, name, { colour = "", rush = [] } = {}) {
    const [lane, label, track] = [make(tag, `lane ${name}`), make("span", "label"), make("span", "track")];
    lane.style.setProperty("--colour", colour);
    lane.append(label, track);
    // In each lane, since a bicycle or another profile has other rush hours.
    track.append(...rush.map(([from, to]) => this.span("rush", from, to)));
    return [lane, track, label];
  }

  span(name, from, to, text = "") {
    const { first, last } = this.axis;
    const share = (time) => Math.min(1, Math.max(0, (time - first) / (last - first)));
    const bar = make("span", name, text);
    bar.style.left = `${100 * share(from)}%`;
    if (!text) bar.style.width = `${100 * (share(to) - share(from))}%`;
    return bar;
  }
}
