// The sentences that tell the reader what is going on.

function percent(chance) {
  const rounded = Number((100 * chance).toPrecision(chance > 0.9999 ? 12 : 4));
  return rounded === 100 && chance < 1 ? "nearly 100%" : `${rounded}%`;
}

// As many names as fit in about so many characters, and at least two.
function listed(names, separator = ", ", room = 36) {
  let shown = 2;
  while (shown < names.length && names.slice(0, shown + 1).join(separator).length <= room) shown++;
  if (shown >= names.length - 1) return names.join(separator);
  return `${names.slice(0, shown).join(separator)} and ${names.length - shown} more`;
}

const taskNames = (policy, tasks) => policy.tasks.filter((_, task) => hasTask(tasks, task));
const robotNames = (policy, test) =>
  policy.robots.filter((_, robot) => test(robot)).map((robot) => robot.name);

function statusWords(run) {
  const { policy, state } = run;
  if (run.status === "succeeded") return "✓ The mission has succeeded.";
  if (run.status === "uncovered") return "? Uncovered: the policy has no plan for this state.";
  if (run.status === "left-out") return "? This page ends here. The saved policy may have a plan for this state.";
  if (run.status === "running") {
    if (!policy.reallocates) return "Following the joint optimum.";
    return run.plan.number ? `Following reallocation ${run.plan.number}.` : "Following the first plan.";
  }
  const offenders = robotNames(policy, (robot) => policy.rules.violates(state.robots[robot]));
  let cause = "no plan has a chance from here";
  if (!state.robots.some(Boolean)) cause = "no robot is left";
  if (offenders.length) cause = `${listed(offenders)} broke the safety rule`;
  return `✕ The mission has failed: ${cause}.`;
}

// What changed in the step from `before` to `run`.
function eventWords(before, run) {
  const { policy } = run;
  const sentences = [];
  policy.robots.forEach(({ name }, robot) => {
    if (before.state.robots[robot] && !run.state.robots[robot]) sentences.push(`${name} failed.`);
  });
  const done = taskNames(policy, run.state.done & ~before.state.done);
  if (done.length) sentences.push(`Done: ${listed(done)}.`);
  if (policy.reallocates && run.plan !== before.plan) {
    policy.robots.forEach(({ name }, robot) => {
      const gained = taskNames(policy, run.owed(robot) & ~before.owed(robot));
      if (gained.length) sentences.push(`${name} takes over ${listed(gained)}.`);
    });
  }
  return sentences.join(" ");
}

function dutyWords(forecast, robot) {
  const [run] = forecast;
  if (!run.state.robots[robot]) return "failed";
  if (run.cursors[robot] === WAITING) return "waits to learn its part";
  const tasks = taskNames(run.policy, tasksAhead(forecast, robot));
  if (tasks.length) return listed(tasks, ", ", 24);
  if (run.status !== "running") return "stands still";
  if (!run.actions[robot]) return "waits";
  return run.policy.robots[robot].kind.hasFinish ? "goes to its finish" : "moves";
}

function routeWords(run, robot, route, place) {
  const states = run.policy.robots[robot].model.states;
  if (!run.state.robots[robot]) return place === null ? "" : `last at ${states[place]}`;
  return route.length > 1 ? listed(route.map((state) => states[state]), " → ", route.length > 12 ? 40 : 90) : `at ${states[place]}`;
}
