import type { Store } from "~/lib/store";
import type { Company, Peer, Place } from "../session/company";
import type { Link } from "./link";

const showEvery = 50;
/** The server repeats each peer every five seconds. */
const forgetAfter = 20_000;

/** Who else is in the room, and where they and we are. */
export class Presence {
  readonly #company: Store<Company>;
  readonly #link: Link;
  readonly #heardAt = new Map<string, number>();
  #place: Place = {};
  #shown = "";
  #timer?: number;

  constructor(company: Store<Company>, link: Link) {
    this.#company = company;
    this.#link = link;
  }

  move(place: Place): void {
    this.#place = place;
    if (this.#timer) return;
    this.#timer = window.setTimeout(() => {
      this.#timer = undefined;
      const shown = JSON.stringify(this.#place);
      if (shown !== this.#shown) this.#link.show(this.#place);
      this.#shown = shown;
    }, showEvery);
  }

  /** Says which field has the keyboard. */
  attend(key?: string): void {
    if (key !== this.#place.key) this.move({ key });
  }

  see({ id, person, place, left }: Peer & { left?: boolean }): void {
    const { peers } = this.#company.get();
    const [peer, index] = [{ id, person, place }, peers.findIndex((other) => other.id === id)];
    this.#heardAt.set(id, Date.now());
    if (left) this.#keep(peers.filter((other) => other.id !== id));
    else if (JSON.stringify(peers[index]) !== JSON.stringify(peer)) this.#keep(index < 0 ? [...peers, peer] : peers.with(index, peer));
  }

  forgetSilent(): void {
    const { peers } = this.#company.get();
    const heard = peers.filter(({ id }) => Date.now() - (this.#heardAt.get(id) ?? 0) < forgetAfter);
    if (heard.length < peers.length) this.#keep(heard);
  }

  turn(line: Company["line"]): void {
    if (line === this.#company.get().line) return;
    this.#company.set({ line, peers: [] });
    this.#heardAt.clear();
    this.#shown = "";
    this.move(this.#place);
  }

  #keep(peers: Peer[]) {
    this.#company.set({ ...this.#company.get(), peers });
  }
}
