// The plugin's entry in `compilerOptions.plugins`, which holds the options for every host.
export const ENTRY = { transform: "placing/transformer", transformProgram: true } as const;

const tsPatchKeys = new Set([
  "after",
  "afterDeclarations",
  "import",
  "isEsm",
  "name",
  "resolvePathAliases",
  "transform",
  "transformProgram",
  "tsConfig",
  "type",
]);

/** The keys of an entry that are ours. */
export function optionsOfEntry(entry: object): object {
  return Object.fromEntries(Object.entries(entry).filter(([key]) => !tsPatchKeys.has(key)));
}

export function configuredOptions({ plugins }: { readonly [name: string]: unknown }): object {
  const entries = Array.isArray(plugins) ? (plugins as ({ transform?: unknown } | null)[]) : [];
  return optionsOfEntry(entries.find((entry) => entry?.transform === ENTRY.transform) ?? {});
}
