// A tree of debug entries. An entry is listed exactly as long as it lives, so a reader never finds disposed data.
import { Box, here, type Init, owned, placing } from "placing";
import { Link, List } from "../list.js";

interface Entry {
  readonly name: string;
  read(path: readonly string[]): string | null;
}

export class Directory implements Entry {
  readonly name!: string;
  @placing readonly entries!: List<Entry>;
  @placing readonly link!: Link<Entry>;

  @placing static root(): Directory {
    return { name: "", entries: new List<Entry>(), link: Link.head<Entry>() } as Directory;
  }

  @placing static under(parent: Directory, name: string): Directory {
    return { name, entries: new List<Entry>(), link: Link.last<Entry>(parent.entries, here<Directory>()) } as Directory;
  }

  read([first, ...rest]: readonly string[]): string | null {
    const entries = [...this.entries];
    if (first === undefined) return entries.map(({ name }) => name).join("\n");
    return entries.find(({ name }) => name === first)?.read(rest) ?? null;
  }
}

/** Owns the data that it shows. */
export class File<T> implements Entry {
  readonly name!: string;
  @owned readonly data!: Box<T>;
  @placing readonly link!: Link<Entry>;

  /** The link comes last: the file is listed after its data is built, and unlisted before that is disposed. */
  @placing static under<T>(parent: Directory, name: string, data: Init<T>): File<T> {
    return { name, data: Box.new(data), link: Link.last<Entry>(parent.entries, here<File<T>>()) } as File<T>;
  }

  read(path: readonly string[]): string | null {
    return path.length === 0 ? JSON.stringify(this.data.value) : null;
  }
}
