/** What Headers and URLSearchParams share: names with values, in order. A subclass says what each is made of. */
export class PairList {
  /** @type {string[][]} */
  _pairs = [];

  /** @param {unknown} name */
  _name(name) {
    return String(name).toWellFormed();
  }

  /** @param {unknown} value */
  _value(value) {
    return String(value).toWellFormed();
  }

  _changed() {}

  /** @param {Pairs} given */
  _fill(given) {
    for (const pair of Symbol.iterator in given ? /** @type {Iterable<Iterable<unknown>>} */ (given) : Object.entries(given)) {
      const parts = [...pair];
      if (parts.length !== 2) throw new TypeError("each pair must be a name and a value");
      this.append(parts[0], parts[1]);
    }
  }

  /** @param {unknown} name */
  _all(name) {
    const wanted = this._name(name);
    return this._pairs.filter(([other]) => other === wanted);
  }

  /** @param {unknown} name @param {unknown} value */
  append(name, value) {
    this._pairs.push([this._name(name), this._value(value)]);
    this._changed();
  }

  /** @param {unknown} name @param {unknown} value */
  set(name, value) {
    const [first] = this._all(name);
    if (!first) return this.append(name, value);
    first[1] = this._value(value);
    this._pairs = this._pairs.filter((pair) => pair === first || pair[0] !== first[0]);
    this._changed();
  }

  /** @param {unknown} name @param {unknown} [value] */
  has(name, value) {
    return this._all(name).some((pair) => value === undefined || pair[1] === this._value(value));
  }

  /** @param {unknown} name @param {unknown} [value] */
  delete(name, value) {
    const unwanted = this._name(name);
    this._pairs = this._pairs.filter((pair) => pair[0] !== unwanted || (value !== undefined && pair[1] !== this._value(value)));
    this._changed();
  }

  /** @returns {Generator<string[]>} */
  *entries() {
    for (let i = 0; i < this._pairs.length; i++) yield [...this._pairs[i]];
  }

  *keys() {
    for (const [name] of this) yield name;
  }

  *values() {
    for (const [, value] of this) yield value;
  }

  /** @param {(value: string, name: string, list: this) => void} visit @param {unknown} [self] */
  forEach(visit, self) {
    for (const [name, value] of this) visit.call(self, value, name, this);
  }

  [Symbol.iterator]() {
    return this.entries();
  }
}

/** @param {string[]} a @param {string[]} b */
export const byName = ([a], [b]) => (a < b ? -1 : Number(a > b));
