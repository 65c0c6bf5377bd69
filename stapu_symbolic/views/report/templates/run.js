// One moment of a mission. It mirrors policy/run.py, but is immutable, so going back is free.

class Run {
  // With no plan given, the run takes the policy's plan for the state, if there is one.
  constructor(policy, state = policy.origin, plan = null, cursors = null) {
    this.policy = policy;
    this.state = state;
    const key = stateKey(state);
    const verdict = plan ? null : policy.rules.verdict(state) ?? (policy.lost.has(key) ? "failed" : null);
    this.plan = verdict ? null : plan ?? policy.plans.get(key) ?? null;
    this.cursors = cursors ?? this.plan?.firstCursors() ?? [];
    const unplanned = policy.isWhole ? "uncovered" : "left-out";
    this.status = verdict ?? (this.plan ? "running" : unplanned);
    this.key = `${key} ${this.plan?.number} ${this.cursors}`;
    this.steps = this.plan?.steps(this.cursors, state) ?? state.robots.map(() => null);
    // By robot; null if it waits or has failed.
    this.actions = this.steps.map((step, robot) =>
      (step && step.action !== null ? policy.robots[robot].model.actions[step.state][step.action] : null));
  }

  // What a step leads to if nobody fails: for each robot a state, or null.
  usualTargets() {
    return this.state.robots.map((local, robot) =>
      (this.actions[robot] ? this.steps[robot].usual : local && local.state));
  }

  after(targets) {
    const state = this.policy.rules.advance(this.state, targets);
    const cursors = this.plan.advance(this.cursors, state);
    if (!cursors || this.policy.rules.verdict(state)) return new Run(this.policy, state);
    return new Run(this.policy, state, this.plan, cursors);
  }

  // This run and those that follow it by the usual outcomes, until the end or a repetition.
  forecast() {
    const runs = [this];
    const seen = new Set();
    let run = this;
    while (run.status === "running" && !seen.has(run.key) && seen.size < this.policy.horizon) {
      seen.add(run.key);
      run = run.after(run.usualTargets());
      runs.push(run);
    }
    return runs;
  }

  // The open tasks that the plan counts on the robot for.
  owed(robot) {
    const part = this.state.robots[robot] && this.plan?.parts[robot];
    return part ? part.owed(this.cursors[robot]) & ~this.state.done : 0n;
  }
}

// The open tasks that fall to the robot in a forecast.
function tasksAhead(forecast, robot) {
  const [run] = forecast;
  // A plan of the joint optimum may be one step long, and a robot that waits has no tasks yet.
  const runs = run.policy.reallocates && run.cursors[robot] !== WAITING ? [run] : forecast;
  return runs.reduce((owed, later) => owed | later.owed(robot), 0n);
}
