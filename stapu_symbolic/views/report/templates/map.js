// Redraws routes, robots and tasks on the map, as strokes.py and work.py first drew them.

const xy = ([x, y]) => `${Math.round(x * 10) / 10} ${Math.round(y * 10) / 10}`;

const [SEVERAL_ROBOTS, NO_ROBOT] = ["{{ marks.ink }}", "{{ marks.unassigned }}"];

class MapView {
  constructor(policy, svg) {
    this.policy = policy;
    this.svg = svg;
    this.routes = [...svg.querySelectorAll(".route")];
    this.tokens = [...svg.querySelectorAll(".token")];
    this.marks = [...svg.querySelectorAll(".work")].map((node) => ({
      node,
      spot: Number(node.dataset.spot),
      tasks: node.dataset.tasks.split(" ").reduce((tasks, task) => tasks | taskBit(task), 0n),
      robots: [],
    }));
    this.zoom = 1;
  }

  // `routes` and `places` hold states, by robot. A failed robot's place is where it was last.
  show(forecast, routes, places) {
    const spot = (state, robot) => this.policy.robots[robot].model.spots[state];
    const spots = routes.map((route, robot) => route.map((state) => spot(state, robot)));
    this.drawRoutes(spots);
    this.drawTokens(forecast[0], places.map(spot));
    this.colourTasks(forecast, spots);
  }

  // Dims all other robots; null dims none.
  highlight(chosen) {
    const dim = (node, isChosen) => node.classList.toggle("dim", chosen !== null && !isChosen);
    for (const group of [this.routes, this.tokens]) group.forEach((node, robot) => dim(node, robot === chosen));
    for (const { node, robots } of this.marks) dim(node, robots.includes(chosen));
  }

  // Keeps the middle of the view where it is.
  zoomBy(factor) {
    const frame = this.svg.parentElement;
    const zoom = Math.min(Math.max(this.zoom * factor, 1), 32);
    const before = this.svg.getBoundingClientRect();
    const x = (frame.scrollLeft + frame.clientWidth / 2) / before.width;
    const y = (frame.scrollTop + frame.clientHeight / 2) / before.height;
    this.zoom = zoom;
    frame.style.setProperty("--zoom", zoom);
    const after = this.svg.getBoundingClientRect();
    frame.scrollTo(x * after.width - frame.clientWidth / 2, y * after.height - frame.clientHeight / 2);
  }

  drawRoutes(routes) {
    const { sizes, spots } = this.policy;
    const lanes = new Map();
    routes.forEach((route, robot) => {
      const drawn = new Set();
      let line = "";
      let arrows = "";
      let unmarked = sizes.arrowGap / 2;
      route.slice(1).forEach((to, index) => {
        const leg = `${route[index]} ${to}`;
        const [[x, y], [toX, toY]] = [spots[route[index]], spots[to]];
        const length = Math.hypot(toX - x, toY - y);
        if (drawn.has(leg) || !length) return;
        const lane = (lanes.get(leg) ?? 0) % sizes.lanes;
        const [dx, dy] = [(toX - x) / length, (toY - y) / length];
        const aside = sizes.lane * (lane + 0.55);
        const at = (along, right = 0) =>
          xy([x + dx * along - dy * (aside + right), y + dy * along + dx * (aside + right)]);
        line += `M${at(0)}L${at(length)}`;
        unmarked += Math.floor(length + 0.01);
        if (unmarked >= sizes.arrowGap) {
          const [middle, size] = [length * (0.6 - (lane % 3) * 0.12), sizes.arrow];
          arrows += `M${at(middle + size)}L${at(middle - size, 0.9 * size)}L${at(middle - size, -0.9 * size)}Z`;
          unmarked = 0;
        }
        drawn.add(leg);
        lanes.set(leg, lane + 1);
      });
      this.routes[robot].children[0].setAttribute("d", line);
      this.routes[robot].children[1].setAttribute("d", arrows);
    });
  }

  drawTokens(run, spots) {
    spots.forEach((spot, robot) => {
      if (spot === undefined) return; // it had failed before the policy begins
      const count = (some) => some.filter((other) => other === spot).length;
      const aside = (2 * count(spots.slice(0, robot)) - count(spots) + 1) * this.policy.sizes.token;
      const [x, y] = this.policy.spots[spot];
      this.tokens[robot].setAttribute("transform", `translate(${xy([x + aside, y])})`);
      this.tokens[robot].classList.toggle("failed", !run.state.robots[robot]);
      const waits = run.state.robots[robot] && run.cursors[robot] === WAITING;
      this.tokens[robot].querySelector(".waits").setAttribute("display", waits ? "inline" : "none");
    });
  }

  colourTasks(forecast, routes) {
    const { robots } = this.policy;
    const passed = routes.map((route) => new Set(route));
    const shares = robots.map((_, robot) => tasksAhead(forecast, robot));
    for (const mark of this.marks) {
      mark.robots = [...robots.keys()].filter((robot) => passed[robot].has(mark.spot) && shares[robot] & mark.tasks);
      const [first, second] = mark.robots;
      mark.node.setAttribute("color", second === undefined ? robots[first]?.colour ?? NO_ROBOT : SEVERAL_ROBOTS);
      mark.node.classList.toggle("done", !(mark.tasks & ~forecast[0].state.done));
    }
  }
}
