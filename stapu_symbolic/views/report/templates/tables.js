// Unpacks the tables that script_data.py wrote. A set of tasks is a BigInt with one bit for each.

function unpack(data) {
  const taskSets = data.taskSets.map((sets) => sets.map(BigInt));
  const readings = data.readings.map(([finishes, tables, safety, rests]) => ({
    finishes: taskSets[finishes][0],
    tables: tables.map(([task, row]) => [task, data.rows[row]]),
    safety: data.rows[safety],
    rests: data.rows[rests],
  }));
  const kinds = data.kinds.map((kind) => ({ ...kind, readings: kind.readings.map((number) => readings[number]) }));
  const models = data.models.map((model) => ({
    ...model,
    actions: model.actions.map((here) =>
      here.map(([name, cost, outcomes, fail]) => ({ name, cost, outcomes, fail }))),
  }));
  const parts = data.parts.map(([steps, entries]) => new Part(
    steps.map(([state, action, successors, usual, contributions]) => ({
      state, action, successors, usual, contributions: taskSets[contributions],
    })),
    new Map(entries.map(([done, first]) => [taskSets[done][0], first])),
  ));
  const jointState = ([done, robots]) => ({
    done: taskSets[done][0],
    robots: robots.map((local) => local && { state: local[0], safety: local[1], codes: local[2] }),
  });
  const plans = data.plans.map(([number, start, numbers]) =>
    new Plan(number, jointState(start), numbers.map((part) => (part === null ? null : parts[part]))));
  const robots = data.robots.map((robot) => ({ ...robot, model: models[robot.model], kind: kinds[robot.kind] }));
  return {
    ...data,
    robots,
    rules: new Rules(robots, data.tasks.length, data.violation),
    origin: jointState(data.origin),
    plans: new Map(plans.map((plan) => [stateKey(plan.start), plan])),
    lost: new Set(data.lost.map((state) => stateKey(jointState(state)))),
  };
}
