// An intrusive list: an item embeds its own link, so joining needs no node and leaving needs no search.
import { chain, here, placing } from "placing";

export class Link<T> implements Disposable {
  previous!: Link<T>;
  next!: Link<T>;
  /** `null` in a list's head. */
  readonly item!: T | null;

  /** A ring of one. Every link has neighbours, so nothing below treats the ends specially. */
  @placing static head<T>(): Link<T> {
    return { previous: here(), next: here(), item: null } as Link<T>;
  }

  /** Joins the end of `list`, and stays until it is disposed. */
  @placing static last<T>(list: List<T>, item: T): Link<T> {
    return chain({ previous: list.head.previous, next: list.head, item } as Link<T>, (link) => {
      link.previous.next = link;
      link.next.previous = link;
    });
  }

  [Symbol.dispose](): void {
    this.previous.next = this.next;
    this.next.previous = this.previous;
  }
}

/** It borrows its items, which must be disposed before it is. */
@placing
export class List<T> implements Iterable<T> {
  @placing readonly head: Link<T> = Link.head<T>();

  get first(): T | null {
    return this.head.next.item;
  }

  /** The current item may leave during its turn. */
  *[Symbol.iterator](): Iterator<T> {
    let link = this.head.next;
    while (link !== this.head) {
      const { item, next } = link;
      yield item as T;
      link = next;
    }
  }
}
