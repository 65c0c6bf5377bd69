// Shows how far each robot has got on the timeline, for as long as the run is the one drawn there.

class TimelineView {
  constructor(policy, svg, drawn) {
    this.xs = policy.timeline;
    this.svg = svg;
    this.drawn = drawn;
  }

  show(history) {
    const step = history.length - 1;
    const isDrawn = history.every((run, number) => run.key === this.drawn[number]?.key);
    this.svg.classList.toggle("left-behind", !isDrawn);
    this.svg.querySelectorAll(".now").forEach((line, robot) => {
      const x = isDrawn && step ? this.xs[robot][step] : undefined;
      line.setAttribute("display", x === undefined ? "none" : "inline");
      line.setAttribute("transform", `translate(${x ?? 0} 0)`);
    });
  }
}
