// Each robot's place in one plan. It mirrors policy/plan.py, and a test compares them.

const WAITING = -1;
const ASTRAY = -2;

class Part {
  constructor(steps, entries) {
    this.steps = steps;
    this.entries = entries;
  }

  // null if the robot has nothing to do but wait.
  step(cursor) {
    const step = this.steps[cursor];
    return step && (step.action !== null || step.successors.length) ? step : null;
  }

  follow(cursor, target) {
    const step = this.step(cursor);
    if (!step) return cursor;
    return step.successors.find((next) => this.steps[next].state === target) ?? ASTRAY;
  }

  owed(cursor) {
    return (this.steps[cursor]?.contributions ?? []).reduce((all, tasks) => all | tasks, 0n);
  }

  entry(possible) {
    const first = new Set(possible.map((done) => this.entries.get(done) ?? WAITING));
    return first.size === 1 ? [...first][0] : WAITING;
  }

  handOver(possible, cursor) {
    const found = possible.flatMap((done) => {
      const start = this.steps[cursor === WAITING ? this.entries.get(done) : cursor];
      return (start?.contributions ?? []).map((tasks) => done | tasks);
    });
    return [...new Set(found)];
  }
}

class Plan {
  constructor(number, start, parts) {
    this.number = number;
    this.start = start;
    this.parts = parts;
  }

  firstCursors() {
    return this.release(this.parts.map((part) => (part?.entries.size ? WAITING : 0)));
  }

  // null if the plan can go no further.
  advance(cursors, state) {
    const moved = [...cursors];
    for (const [robot, part] of this.parts.entries()) {
      const local = state.robots[robot];
      if (part && local) moved[robot] = part.follow(cursors[robot], local.state);
      if (part && !local && part.owed(cursors[robot]) & ~state.done) return null;
    }
    if (moved.includes(ASTRAY)) return null;
    const released = this.release(moved);
    return this.steps(released, state).some(Boolean) ? released : null;
  }

  steps(cursors, state) {
    return this.parts.map((part, robot) =>
      (part && state.robots[robot] ? part.step(cursors[robot]) : null));
  }

  release(cursors) {
    let possible = [this.start.done];
    for (const [robot, part] of this.parts.entries()) {
      if (!part || !cursors.includes(WAITING, robot)) continue;
      if (cursors[robot] === WAITING) cursors[robot] = part.entry(possible);
      possible = part.handOver(possible, cursors[robot]);
    }
    return cursors;
  }
}
