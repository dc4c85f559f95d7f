// Fills the layers of the Bokeh figure. What is drawn depends on the zoom, so that a crowded map
// shows lines and dots, and a closer look adds arrows, numbers and names.
class RouteMap {
  static MOST_NUMBERS = 350;
  static MOST_NAMES = 90;
  static RADIUS = 9;
  static GREY = "#cfd4dc";
  static RED = "#d92d20";
  static INK = "#101828";

  constructor(element, plot, plan, { choose, hover }) {
    Object.assign(this, { element, plot, plan, chosen: null, spots: [] });
    this.ruler = document.createElement("canvas").getContext("2d");
    this.ruler.font = "11px system-ui, sans-serif";
    this.legs = plan.routes.flatMap((route, vehicle) => this.legsOf(route, vehicle));
    this.stops = plan.routes.flatMap((route, vehicle) =>
      route.lines.filter((line) => line.number).map((line) => ({ ...line, vehicle })),
    );
    plan.streets.forEach((streets, index) => {
      const lines = streets.map((text) => RouteMap.columnsOf(RouteMap.decoded(text)));
      this.fill(index ? "small streets" : "main streets", lines);
    });
    for (const range of [plot.x_range, plot.y_range]) range.change.connect(() => this.drawSoon(70));
    new ResizeObserver(() => this.fit()).observe(element);

    let pressed = null;
    element.addEventListener("pointerdown", (event) => (pressed = event));
    element.addEventListener("pointerup", (event) => {
      if (!pressed || Math.hypot(event.x - pressed.x, event.y - pressed.y) > 4) return;
      const [spot] = this.spotsAt(event);
      if (spot?.vehicle !== undefined && spot.vehicle !== this.chosen) choose(spot.vehicle);
      else hover(event, this.spotsAt(event));
    });
    element.addEventListener("pointermove", (e) => hover(e, e.buttons ? [] : this.spotsAt(e)));
    for (const name of ["mouseleave", "wheel"]) {
      element.addEventListener(name, (event) => hover(event, []), { capture: name === "wheel" });
    }
  }

  // Points from an encoded polyline of whole numbers.
  static decoded(text) {
    const [points, at] = [[], [0, 0]];
    let [axis, value, weight] = [0, 0, 1];
    for (const letter of text) {
      const bits = letter.charCodeAt(0) - 63;
      value += (bits % 32) * weight;
      weight *= 32;
      if (bits >= 32) continue;
      at[axis] += value % 2 ? -(value + 1) / 2 : value / 2;
      if (axis) points.push([...at]);
      [axis, value, weight] = [1 - axis, 0, 1];
    }
    return points;
  }

  static columnsOf(points) {
    return { x: points.map(([x]) => x), y: points.map(([, y]) => y) };
  }

  // The point at a share of a line's length, and the direction there.
  static along(points, share) {
    const steps = points.slice(1).map(([x, y], index) => [x - points[index][0], y - points[index][1]]);
    let rest = share * steps.reduce((sum, step) => sum + Math.hypot(...step), 0);
    let index = 0;
    while (index < steps.length - 1 && rest > Math.hypot(...steps[index])) rest -= Math.hypot(...steps[index++]);
    const [[x, y], [dx, dy]] = [points[index], steps[index]];
    const part = rest / (Math.hypot(dx, dy) || 1);
    return { at: [x + part * dx, y + part * dy], dx, dy };
  }

  legsOf(route, vehicle) {
    const { x, y } = this.plan;
    const places = route.lines.filter((line) => line.node >= 0);
    return places.slice(1).map((to, index) => {
      const from = places[index];
      const isReload = from.kind === "reload" || ["reload", "unload"].includes(to.kind);
      const layer = isReload ? "reloads" : to.kind === "end" ? "returns" : "lines";
      const straight = [from, to].map(({ node }) => [x[node], y[node]]);
      const points = route.roads[index] ? RouteMap.decoded(route.roads[index]) : straight;
      return { from: from.node, to: to.node, points, vehicle, layer, atDepot: !(from.number && to.number) };
    });
  }

  show(vehicle) {
    this.chosen = vehicle;
    this.fit();
  }

  // With `everything`, also the unserved stops that lie far from the routes.
  fit(everything = false) {
    const { x, y, routes } = this.plan;
    const far = new Set(everything ? [] : this.plan.far);
    let nodes = [...x.keys()].filter((node) => !far.has(node));
    if (this.chosen !== null && !everything) {
      nodes = routes[this.chosen].lines.map((line) => line.node).filter((node) => node >= 0);
    }
    const roads = this.legs.filter((leg) => this.isActive(leg)).flatMap((leg) => leg.points);
    const points = nodes.map((node) => [x[node], y[node]]).concat(roads);
    const [[left, right], [bottom, top]] = [0, 1].map((axis) => [
      points.reduce((least, point) => Math.min(least, point[axis]), Infinity),
      points.reduce((most, point) => Math.max(most, point[axis]), -Infinity),
    ]);
    const { clientWidth: width, clientHeight: height } = this.element;
    const scale = Math.max(
      (right - left) / Math.max(width - 150, width / 2),
      (top - bottom) / Math.max(height - 70, height / 2),
    );
    this.look((left + right) / 2, (bottom + top) / 2, scale || 2);
  }

  goTo(node) {
    this.look(this.plan.x[node], this.plan.y[node], this.scale);
  }

  zoom(factor) {
    const { x_range: x, y_range: y } = this.plot;
    this.look((x.start + x.end) / 2, (y.start + y.end) / 2, this.scale / factor);
  }

  // `scale` is the length that a pixel stands for, on both axes.
  look(x, y, scale) {
    const { clientWidth: width, clientHeight: height } = this.element;
    if (!width || !height || !Number.isFinite(scale)) return;
    this.plot.x_range.setv({ start: x - (scale * width) / 2, end: x + (scale * width) / 2 });
    this.plot.y_range.setv({ start: y - (scale * height) / 2, end: y + (scale * height) / 2 });
    this.drawSoon(0);
  }

  get scale() {
    return (this.plot.x_range.end - this.plot.x_range.start) / this.element.clientWidth;
  }

  // While the map is dragged, what is drawn moves with it, and is laid out again when it rests.
  drawSoon(delay) {
    this.element.ariaBusy = "true";
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      if (this.element.clientWidth) this.draw();
      this.element.ariaBusy = "false";
    }, delay);
  }

  draw() {
    const { clientWidth: width, clientHeight: height } = this.element;
    const [left, top, scale] = [this.plot.x_range.start, this.plot.y_range.end, this.scale];
    const view = {
      pixelAt: ([x, y]) => [(x - left) / scale, (top - y) / scale],
      pixel: (node) => [(this.plan.x[node] - left) / scale, (top - this.plan.y[node]) / scale],
      place: ([x, y]) => ({ x: left + x * scale, y: top - y * scale }),
      has: ([x, y]) => x >= 0 && x <= width && y >= 0 && y <= height,
      width,
    };
    const visible = this.stops.filter((stop) => view.has(view.pixel(stop.node)));
    const active = visible.filter((stop) => this.isActive(stop));
    const room = new Room();
    this.drawLines(active.length);
    this.drawStops(view, room, visible, active);
    this.drawArrows(view, room, active.length);
    this.drawNames(view, room, active.length);
  }

  isActive({ vehicle }) {
    return this.chosen === null || vehicle === this.chosen;
  }

  // Among many routes, the legs to the depots would hide the rest.
  isFaint(leg) {
    return leg.atDepot && this.chosen === null && this.plan.routes.length > 5;
  }

  drawLines(crowd) {
    const { routes } = this.plan;
    const width = crowd > RouteMap.MOST_NUMBERS ? 1.2 : this.chosen === null ? 2 : 2.5;
    const key = `${this.chosen} ${width}`;
    if (key === this.linesDrawn) return;
    this.linesDrawn = key;
    const faint = Math.max(0.06, Math.min(0.35, 5 / routes.length));
    const layers = { lines: [], returns: [], reloads: [] };
    let last = null;
    for (const leg of this.legs) {
      const isActive = this.isActive(leg);
      if (leg.atDepot && (!isActive || (this.isFaint(leg) && routes.length > 150))) continue;
      // One line for a run of legs draws much faster than one for each.
      if (!leg.atDepot && last?.vehicle === leg.vehicle && last.to === leg.from && !last.atDepot) {
        const { x, y } = RouteMap.columnsOf(leg.points.slice(1));
        layers.lines.at(-1).x.push(...x);
        layers.lines.at(-1).y.push(...y);
      } else {
        layers[leg.layer].push({
          ...RouteMap.columnsOf(leg.points),
          colour: isActive ? routes[leg.vehicle].colour : RouteMap.GREY,
          alpha: !isActive ? 0.5 : this.isFaint(leg) ? faint : 0.9,
          width: !isActive ? 1 : leg.atDepot ? width * 0.75 : width,
          isActive,
        });
      }
      last = leg;
    }
    for (const [name, rows] of Object.entries(layers)) {
      this.fill(name, rows.sort((one, other) => one.isActive - other.isActive));
    }
  }

  drawStops(view, room, visible, active) {
    const { RADIUS, GREY, RED, INK } = RouteMap;
    const [dots, marks, numbers, leaders] = [[], [], [], []];
    this.spots = [];
    const fixed = [
      ...this.plan.unserved.map((node) => ({ node, shape: "x", size: 11, fill: RED, edge: RED })),
      ...this.plan.depots.map((node) => ({ node, shape: "square", size: 15, fill: INK })),
    ];
    for (const { node, ...style } of fixed) {
      const at = view.pixel(node);
      if (!view.has(at)) continue;
      room.take(at, RADIUS, RADIUS);
      marks.push({ ...view.place(at), edge: "white", ...style });
      this.spots.push({ node, at, isNamed: true });
    }
    const numbered = new Map();
    if (active.length <= RouteMap.MOST_NUMBERS) {
      const place = (stop, offsets) => {
        const [x, y] = view.pixel(stop.node);
        const free = offsets.map(([dx, dy]) => [x + dx, y + dy]).find((at) => room.isFree(at, 8, 8));
        if (free) numbered.set(stop, room.take(free, 8, 8));
      };
      for (const stop of active) place(stop, [[0, 0]]);
      // A number that would cover another steps aside, so stops at one address can be told apart.
      if (active.length <= RouteMap.MOST_NAMES) {
        for (const stop of active) if (!numbered.has(stop)) place(stop, Room.AROUND);
      }
    }
    const dotSize = visible.length > 1500 ? 3.5 : 5.5;
    for (const stop of visible) {
      const { node, vehicle } = stop;
      const [at, aside] = [view.pixel(node), numbered.get(stop)];
      const colour = this.isActive(stop) ? this.plan.routes[vehicle].colour : GREY;
      const [fill, ink] = stop.kind === "pickup" ? ["white", colour] : [colour, "white"];
      dots.push({ ...view.place(at), shape: "circle", size: dotSize, fill, edge: colour });
      this.spots.push({ node, vehicle, at: aside ?? at, isNamed: Boolean(aside) });
      if (!aside) continue;
      const [from, to] = [view.place(at), view.place(aside)];
      if (from.x !== to.x || from.y !== to.y) leaders.push({ x: [from.x, to.x], y: [from.y, to.y] });
      const size = 2 * RADIUS + (stop.number > 99 ? 5 : 0);
      marks.push({ ...to, shape: "circle", size, fill, edge: ink });
      numbers.push({ ...to, text: String(stop.number), colour: ink });
    }
    for (const [name, rows] of Object.entries({ dots, marks, numbers, leaders })) {
      this.fill(name, rows);
    }
  }

  drawArrows(view, room, crowd) {
    const arrows = [];
    const size = crowd > RouteMap.MOST_NUMBERS ? 7 : 10;
    for (const leg of this.legs) {
      if (!this.isActive(leg) || this.isFaint(leg) || crowd > 2500) continue;
      const [[x, y], [toX, toY]] = [view.pixel(leg.from), view.pixel(leg.to)];
      if (Math.hypot(toX - x, toY - y) < 30) continue;
      const pixels = leg.points.map(view.pixelAt);
      const free = [0.55, 0.35, 0.75, 0.15, 0.9]
        .map((share) => RouteMap.along(pixels, share))
        .find(({ at }) => view.has(at) && room.isFree(at, 4, 4));
      if (!free) continue;
      const { at, dx, dy } = free;
      const { colour } = this.plan.routes[leg.vehicle];
      // Unturned, a triangle points up.
      const angle = Math.atan2(-dy, dx) - Math.PI / 2;
      arrows.push({ ...view.place(room.take(at, 4, 4)), angle, colour, size });
    }
    this.fill("arrows", arrows);
  }

  drawNames(view, room, crowd) {
    const names = [];
    const isRoomy = crowd <= RouteMap.MOST_NAMES;
    for (const { node, at, isNamed } of this.spots) {
      if (!isNamed || !(isRoomy || node < this.plan.depots.length)) continue;
      // A bare number would read as a place in the order, and is seldom worth its room.
      const id = this.plan.ids[node];
      const [isNumber, isDepot] = [/^\d+$/.test(id), node < this.plan.depots.length];
      if (isNumber && !isDepot && crowd > RouteMap.MOST_NAMES / 3) continue;
      const letters = [...(isNumber ? `${isDepot ? "depot" : "id"} ${id}` : id).replace(/\s+/g, " ")];
      const text = letters.length > 24 ? `${letters.slice(0, 23).join("")}…` : letters.join("");
      const half = this.ruler.measureText(text).width / 2;
      const free = [[half + 11, 0], [-half - 11, 0], [0, -17], [0, 17]]
        .map(([dx, dy]) => [at[0] + dx, at[1] + dy])
        .find(([x, y]) => x > half && x + half < view.width && room.isFree([x, y], half, 6));
      if (!free) continue;
      room.take(free, half, 6);
      names.push({ ...view.place([free[0] - half, free[1]]), text });
    }
    this.fill("names", names);
  }

  fill(name, rows) {
    const source = this.plot.document.get_model_by_name(name);
    const columns = source.columns().map((column) => [column, rows.map((row) => row[column])]);
    source.data = Object.fromEntries(columns);
  }

  // The nearest, and any that it hides. The chosen vehicle's stops lie on top.
  spotsAt(event) {
    const box = this.element.getBoundingClientRect();
    const gap = ({ at }) => Math.hypot(at[0] + box.left - event.x, at[1] + box.top - event.y);
    const near = this.spots.filter((spot) => gap(spot) <= 12);
    const rank = (spot) => gap(spot) - (spot.isNamed ? RouteMap.RADIUS : 0);
    near.sort((one, other) => rank(one) - rank(other));
    return near.filter((spot) => Math.abs(gap(spot) - gap(near[0])) < 0.01);
  }
}

// The boxes of the screen that marks and names have taken, each a centre and two half sides.
class Room {
  static AROUND = [19, 36].flatMap((reach) =>
    [1, 3, 5, 7, 0, 2, 4, 6].map((eighth) =>
      [Math.cos, Math.sin].map((along) => reach * along((eighth * Math.PI) / 4)),
    ),
  );

  boxes = [];

  isFree([x, y], width, height) {
    return this.boxes.every(
      (box) => Math.abs(box.x - x) >= box.width + width || Math.abs(box.y - y) >= box.height + height,
    );
  }

  take([x, y], width, height) {
    this.boxes.push({ x, y, width, height });
    return [x, y];
  }
}
