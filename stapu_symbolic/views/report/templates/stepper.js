// Holds the steps that the reader has taken, and keeps the page in line with the last.

const byId = (id) => document.getElementById(id);

class Stepper {
  constructor(policy) {
    this.history = [new Run(policy)];
    this.map = new MapView(policy, byId("map"));
    this.timeline = new TimelineView(policy, byId("timeline"), this.run.forecast());
    this.rows = [...byId("robots").children].map((node, robot) => new RobotRow(node, robot, this));
    this.listen();
    this.show();
  }

  get run() {
    return this.history.at(-1);
  }

  step() {
    this.take(this.chosenTargets());
  }

  fail(failing) {
    this.take(this.chosenTargets().map((target, robot) => (robot === failing ? null : target)));
  }

  skip(steps) {
    this.history = this.history.concat(this.forecast.slice(1, steps + 1));
    this.show();
  }

  backTo(step) {
    this.history.length = step + 1;
    this.show();
  }

  chosenTargets() {
    return this.run.usualTargets().map((usual, robot) => {
      const { choice } = this.rows[robot];
      return choice === undefined ? usual : choice;
    });
  }

  take(targets) {
    this.history.push(this.run.after(targets));
    this.show();
  }

  listen() {
    onPress(byId("step"), () => this.step());
    onPress(byId("back"), () => this.backTo(this.history.length - 2));
    onPress(byId("reset"), () => this.backTo(0));
    onPress(byId("finish"), () => this.skip(this.forecast.length));
    onPress(byId("zoom-in"), () => this.map.zoomBy(1.5));
    onPress(byId("zoom-out"), () => this.map.zoomBy(1 / 1.5));
    for (const selector of ["#robots .name", "#timeline .bar", "#map .token"]) {
      document.querySelectorAll(selector).forEach((node, robot) => {
        for (const on of ["mouseenter", "focus"]) node.addEventListener(on, () => this.map.highlight(robot));
        for (const off of ["mouseleave", "blur"]) node.addEventListener(off, () => this.map.highlight(null));
      });
    }
    document.addEventListener("keydown", (event) => {
      const id = { ArrowRight: "step", ArrowLeft: "back" }[event.key];
      const modified = event.altKey || event.ctrlKey || event.metaKey || event.shiftKey;
      const needsArrows = this.map.zoom > 1 ? "select, #frame" : "select";
      if (!id || modified || event.target.closest(needsArrows)) return;
      event.preventDefault();
      byId(id).click();
    });
  }

  show() {
    const { run, history } = this;
    this.forecast = run.forecast();
    const routes = this.rows.map((_, robot) => this.route(robot));
    const places = this.rows.map((_, robot) =>
      history.findLast((past) => past.state.robots[robot])?.state.robots[robot].state ?? null);
    this.map.show(this.forecast, routes, places);
    this.timeline.show(history);
    this.rows.forEach((row, robot) => row.show(this.forecast, routes[robot], places[robot]));
    const done = taskNames(run.policy, run.state.done).length;
    byId("progress").textContent =
      `Step ${history.length - 1} · ${done} of ${run.policy.tasks.length} tasks done`;
    byId("now").className = run.status;
    byId("status").textContent = statusWords(run);
    byId("event").textContent = history.length > 1 ? eventWords(history.at(-2), run) : "";
    document.querySelectorAll("#tasks .state").forEach((cell, task) => {
      cell.textContent = hasTask(run.state.done, task) ? "✓ done" : "open";
    });
    for (const id of ["step", "finish"]) setEnabled(byId(id), run.status === "running");
    for (const id of ["back", "reset"]) setEnabled(byId(id), history.length > 1);
  }

  // The states that the robot will pass, without its waits.
  route(robot) {
    return this.forecast
      .flatMap((run) => run.state.robots[robot]?.state ?? [])
      .filter((state, index, states) => state !== states[index - 1]);
  }
}
