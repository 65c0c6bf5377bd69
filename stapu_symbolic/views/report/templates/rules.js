// How one step changes the state of the team. It mirrors semantics/rules.py, and a test compares them.
// A robot is null once it has failed. Its `codes` hold its progress on open tasks, where not 0.

const DONE = -1;

const taskBit = (task) => 1n << BigInt(task);
const hasTask = (tasks, task) => (tasks & taskBit(task)) !== 0n;

// Objects list whole-number keys in increasing order, so equal states have equal keys.
const stateKey = (state) => state.done.toString(16) + JSON.stringify(state.robots);

class Rules {
  constructor(robots, taskCount, violation) {
    // By robot and state. They leave out tasks kept for others, and let it rest only at its finish.
    this.readings = robots.map((robot) => robot.kind.readings);
    this.allDone = taskBit(taskCount) - 1n;
    this.violation = violation;
  }

  // A robot that waits has its own state as target; null fails.
  advance(state, targets) {
    let done = state.done;
    const moved = state.robots.map((local, robot) => {
      if (!local || targets[robot] === null) return null;
      const reading = this.readings[robot][targets[robot]];
      const codes = { ...local.codes };
      done |= reading.finishes;
      for (const [task, table] of reading.tables) {
        codes[task] = table[codes[task] ?? 0];
        if (codes[task] === DONE) done |= taskBit(task);
      }
      return { state: targets[robot], safety: reading.safety[local.safety], codes };
    });
    const open = ([task, code]) => code > 0 && !hasTask(done, task);
    const robots = moved.map((local) =>
      local && { ...local, codes: Object.fromEntries(Object.entries(local.codes).filter(open)) });
    return { done, robots };
  }

  violates(local) {
    return local !== null && local.safety === this.violation;
  }

  // null while the mission is open.
  verdict(state) {
    if (state.robots.some((local) => this.violates(local))) return "failed";
    const rests = (local, robot) =>
      !local || this.readings[robot][local.state].rests[local.safety];
    if (state.done === this.allDone && state.robots.every(rests)) return "succeeded";
    return state.robots.some(Boolean) ? null : "failed";
  }
}
