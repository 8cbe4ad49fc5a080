// A fair async mutex. Its wait queue is a part of it, and each waiter is a part of the call that waits.
import { here, placing } from "placing";
import { Link, List } from "./list.js";

/** A place in the queue. Whoever is first holds the lock. */
class Ticket implements Disposable {
  readonly queue!: List<Ticket>;
  wake: (() => void) | null = null;
  @placing readonly link!: Link<Ticket>;

  @placing static new(queue: List<Ticket>): Ticket {
    return { queue, link: Link.last(queue, here<Ticket>()) } as Ticket;
  }

  async turn(signal?: AbortSignal): Promise<void> {
    signal?.throwIfAborted();
    if (this.queue.first === this) return;
    await new Promise<void>((resolve, reject) => {
      const abort = (): void => reject(signal?.reason);
      signal?.addEventListener("abort", abort, { once: true });
      this.wake = (): void => {
        signal?.removeEventListener("abort", abort);
        resolve();
      };
    });
  }

  // This runs before the link is disposed, so the ticket is still in the queue.
  [Symbol.dispose](): void {
    if (this.queue.first === this) this.link.next.item?.wake?.();
  }
}

/** The only way to the mutex's value. Disposing it unlocks. */
export class Guard<T> implements Disposable {
  @placing readonly ticket!: Ticket;
  readonly value!: T;

  /** If the wait is aborted, the rollback takes the ticket out of the queue. */
  @placing static async acquire<T>(queue: List<Ticket>, value: T, signal?: AbortSignal): Promise<Guard<T>> {
    const guard = { ticket: Ticket.new(queue), value } as Guard<T>;
    await guard.ticket.turn(signal);
    return guard;
  }

  // The plugin would add this. Written out, it lets editors accept `using`.
  [Symbol.dispose](): void {}
}

@placing
export class Mutex<T> {
  @placing private readonly queue: List<Ticket> = new List<Ticket>();

  constructor(private readonly value: T) {}

  get isLocked(): boolean {
    return this.queue.first !== null;
  }

  /** `using guard = await mutex.lock();` */
  lock(signal?: AbortSignal): Promise<Guard<T>> {
    return Guard.acquire(this.queue, this.value, signal);
  }
}
