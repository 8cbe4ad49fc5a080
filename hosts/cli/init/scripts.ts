// Replaces `tsc` in a script of package.json. It would skip the plugin, and reject what only the plugin allows.

/** The place where a command's name stands: at its start, or after runners and variables. */
const START = /(?<=(?:^|[&;|])\s*(?:(?:npx|pnpm exec|pnpm|yarn|bunx|cross-env|\w+=\S*) +)*)/.source;
/** `tsc` with its flags. */
const COMMAND = new RegExp(String.raw`${START}tsc((?: +[^\s&;|]+)*)(?=\s*(?:$|[&;|]))`, "g");
/** It only looks ahead, since a runner's own arguments are a command too. */
const RUN = new RegExp(String.raw`${START}(?=([^\s&;|][^&;|]*))`, "g");
const MENTION = /(?<![\w:.-])tsc(?![\w:.-])/;

/** Whether `tsc` writes anything. Only with `-b` does it build the projects that it refers to. */
export interface Emits {
  readonly alone: boolean;
  readonly withReferences: boolean;
}

/** A `tsc` with flags that the command lacks stays. */
export function withoutTsc(script: string, hasTsPatch: boolean, emits: Emits): string {
  return script.replace(COMMAND, (whole, flags: string, at: number) => {
    if (hasTsPatch) return `tspc${flags}`;
    const words = flags.split(" ").filter(Boolean);
    const others = words.filter((word) => !/^(-b|--build|--noEmit)$/.test(word));
    // In build mode, a project is named with no flag.
    const isBuildMode = /^(-b|--build)$/.test(words[0] ?? "");
    const project = (isBuildMode && others.length > 0 ? ["-p", ...others] : others).join(" ");
    // The shell may expand another word into several projects.
    const isPlainPath = others.every((word) => /^(?!(true|false)$)[\p{L}\d_.][\p{L}\d_./\\@-]*$/u.test(word));
    if (!/^((-p|--project) [^\s<>*-][^\s<>*]*)?$/.test(project) || (isBuildMode && !isPlainPath)) return whole;
    // `emits` says nothing of another project. If that one has `noEmit`, building it only checks it.
    const isOther = project !== "" || /(^|[\s&;|(])(cd|pushd)\s/.test(script.slice(0, at));
    const writes = ((isBuildMode ? emits.withReferences : emits.alone) || isOther) && !words.includes("--noEmit");
    return `placing ${writes ? "build" : "check"} ${project}`.trimEnd();
  });
}

/** `tsgo` is TypeScript 7's preview. Cleaning compiles nothing. */
export const runsTsc = (script: string): boolean =>
  MENTION.test(script.replace(/\btsgo\b/g, "tsc").replace(/\btsc( -b| --build)? --clean\b/g, ""));

/** A type checker that knows more kinds of file than ours does, and so has to stay. */
export const checkerIn = (script: string): string | undefined =>
  /(?<![\w:.-])(vue-tsc|svelte-check|astro check)(?![\w:.-])/.exec(script)?.[0];

/** The arguments of each run of a command. */
export const argumentsOf = (script: string, name: string): string[][] =>
  [...script.matchAll(RUN)].flatMap(([, run = ""]) => {
    const [command, ...words] = run.trim().split(/\s+|(?<=--config)=/);
    return command === name ? [words.map((word) => word.replace(/^(["'])(.*)\1$/, "$2"))] : [];
  });

export const runsLoader = (script: string): boolean => /(?<![\w:.*{,/-])(tsx|ts-node)(?=\s+[^\s&;|])/.test(script);
