// The ordinary files of a generated project: typed application code that uses nothing of the plugin's.

export const common = `export type Result<T> = { ok: true; value: T } | { ok: false; reason: string };
export interface Entity {
  readonly id: number;
  name: string;
  tags: string[];
}

export class Emitter<Events extends Record<string, unknown[]>> {
  private readonly listeners: { [Name in keyof Events]?: ((...values: Events[Name]) => void)[] } = {};

  on<Name extends keyof Events>(name: Name, listener: (...values: Events[Name]) => void): void {
    (this.listeners[name] ??= []).push(listener);
  }

  emit<Name extends keyof Events>(name: Name, ...values: Events[Name]): void {
    for (const listener of this.listeners[name] ?? []) listener(...values);
  }
}

export function groupBy<T, Key>(items: Iterable<T>, keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return groups;
}

export const clamp = (value: number, low: number, high: number): number => Math.min(high, Math.max(low, value));
`;

export const store = (name: string): string => `import { clamp, Emitter, type Entity, type Result } from "../common.js";

export interface ${name} extends Entity {
  state: "new" | "active" | "done";
  weight: number;
  owner?: { name: string; level: number };
}
export type ${name}Change =
  | { kind: "rename"; name: string }
  | { kind: "weigh"; by: number }
  | { kind: "tag"; tags: readonly string[] }
  | { kind: "finish" };

function changed(item: ${name}, change: ${name}Change): ${name} {
  switch (change.kind) {
    case "rename":
      return { ...item, name: change.name.trim() };
    case "weigh":
      return { ...item, weight: clamp(item.weight + change.by, 0, 100) };
    case "tag":
      return { ...item, tags: [...new Set([...item.tags, ...change.tags])].sort() };
    case "finish":
      return { ...item, state: "done" };
  }
}

/** Holds the items, and tells its listeners of each change. */
export class ${name}Store extends Emitter<{ added: [${name}]; changed: [${name}, ${name}Change] }> {
  private readonly items = new Map<number, ${name}>();

  add(name: string, extra: Partial<Omit<${name}, "id">> = {}): ${name} {
    const item: ${name} = { id: this.items.size, name, tags: [], state: "new", weight: 1, ...extra };
    this.items.set(item.id, item);
    this.emit("added", item);
    return item;
  }

  /** @param id - What \`add\` gave the item. */
  apply(id: number, change: ${name}Change): Result<${name}> {
    const item = this.items.get(id);
    if (!item) return { ok: false, reason: \`There is no item \${id}.\` };
    const value = changed(item, change);
    this.items.set(id, value);
    this.emit("changed", value, change);
    return { ok: true, value };
  }

  where(test: (item: ${name}) => boolean = () => true): ${name}[] {
    return [...this.items.values()].filter(test).sort((a, b) => b.weight - a.weight || a.id - b.id);
  }
}
`;

export const service = (name: string): string => `import { groupBy, type Result } from "../common.js";
import { type ${name}, ${name}Store } from "./${name}Store.js";

export interface ${name}Options {
  url: string;
  retries?: number;
  signal?: AbortSignal;
}

function parse(row: unknown): Result<Pick<${name}, "name" | "weight">> {
  if (typeof row !== "object" || row === null) return { ok: false, reason: "not an object" };
  if (!("name" in row) || typeof row.name !== "string") return { ok: false, reason: "no name" };
  const weight = "weight" in row ? Number(row.weight) : 1;
  return Number.isFinite(weight) ? { ok: true, value: { name: row.name, weight } } : { ok: false, reason: "bad weight" };
}

export class ${name}Service {
  readonly store = new ${name}Store();
  private readonly faults: string[] = [];

  constructor(private readonly options: ${name}Options) {}

  async load(): Promise<number> {
    const { url, retries = 2, signal } = this.options;
    for (let attempt = 0; attempt <= retries; attempt++) {
      try {
        const response = await fetch(url, { signal, headers: { accept: "application/json" } });
        const rows = ((await response.json()) as unknown[]).map(parse);
        for (const row of rows) {
          if (row.ok) this.store.add(row.value.name, row.value);
          else this.faults.push(row.reason);
        }
        return rows.filter(({ ok }) => ok).length;
      } catch (error) {
        this.faults.push(error instanceof Error ? error.message : String(error));
        await new Promise((resolve) => setTimeout(resolve, 2 ** attempt * 100));
      }
    }
    return 0;
  }

  summary(): { state: ${name}["state"]; count: number; weight: number }[] {
    return [...groupBy(this.store.where(), (item) => item.state)].map(([state, items]) => ({
      state,
      count: items.length,
      weight: items.reduce((sum, { weight }) => sum + weight, 0),
    }));
  }
}
`;

/** `world` is a class of the same folder's simulation, so a view can reach marked code without using any. */
export const view = (name: string, world: string): string => `import { clamp } from "../common.js";
import { ${name}Service } from "./${name}Service.js";
import type { ${name} } from "./${name}Store.js";
import { ${world} } from "./${world}.js";

function element<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, text = ""): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  node.textContent = text;
  return node;
}

export class ${name}View {
  private readonly service = new ${name}Service({ url: "/${name}.json" });
  private readonly world = new ${world}();
  private readonly list = element("ul");
  private filter = "";

  mount(parent: HTMLElement): void {
    const search = element("input");
    search.addEventListener("input", () => {
      this.filter = search.value.toLowerCase();
      this.render();
    });
    this.service.store.on("added", ({ weight }) => this.world.spawn(weight));
    this.service.store.on("changed", () => this.render());
    parent.append(search, this.list);
    void this.service.load().then(() => this.render());
  }

  private row({ id, name, tags, weight, owner }: ${name}): HTMLLIElement {
    const row = element("li", \`\${name} (\${tags.join(", ")}) \${owner?.name ?? "nobody"}\`);
    row.style.opacity = clamp(weight / 100, 0.2, 1).toFixed(2);
    row.addEventListener("click", (event) => {
      this.service.store.apply(id, event.shiftKey ? { kind: "finish" } : { kind: "weigh", by: 1 });
    });
    return row;
  }

  private render(): void {
    const shown = this.service.store.where(({ name }) => name.toLowerCase().includes(this.filter));
    this.list.replaceChildren(...shown.map((item) => this.row(item)));
    this.list.title = this.service
      .summary()
      .map(({ state, count }) => \`\${state}: \${count}\`)
      .join(", ");
    this.list.dataset.energy = this.world.step(1 / 60).toFixed(1);
  }
}
`;
