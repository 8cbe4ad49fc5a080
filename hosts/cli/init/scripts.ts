// Replaces `tsc` in a script of package.json. It would skip the plugin, and reject what only the plugin allows.

/** The place where a command's name stands: at its start, or after runners and variables. */
const START = /(?<=(?:^|[&;|])\s*(?:(?:npx|pnpm exec|pnpm|yarn|bunx|cross-env|\w+=\S*) +)*)/.source;
/** `tsc` with its flags. */
const COMMAND = new RegExp(String.raw`${START}tsc((?: [^&;|]*?)?)(?=\s*(?:$|[&;|]))`, "g");
const NAME = new RegExp(String.raw`${START}[^\s&;|]+`, "g");
const MENTION = /(?<![\w:.-])tsc(?![\w:.-])/;

/** A `tsc` with flags that the command lacks stays. */
export function withoutTsc(script: string, hasTsPatch: boolean, emits: boolean): string {
  return script.replace(COMMAND, (whole, flags: string) => {
    if (hasTsPatch) return `tspc${flags}`;
    const rest = flags.replace(/ (-b|--build|--noEmit)\b/g, "");
    if (!/^( (-p|--project) \S+)?$/.test(rest)) return whole;
    return `placing ${emits && !flags.includes("--noEmit") ? "build" : "check"}${rest}`;
  });
}

/** `tsgo` is TypeScript 7's preview. Cleaning compiles nothing. */
export const runsTsc = (script: string): boolean =>
  MENTION.test(script.replace(/\btsgo\b/g, "tsc").replace(/\btsc( -b| --build)? --clean\b/g, ""));

/** A type checker that knows more kinds of file than ours does, and so has to stay. */
export const checkerIn = (script: string): string | undefined =>
  /(?<![\w:.-])(vue-tsc|svelte-check|astro check)(?![\w:.-])/.exec(script)?.[0];

export const runsCommand = (script: string, name: string): boolean =>
  [...script.matchAll(NAME)].some(([each]) => each === name);

export const runsLoader = (script: string): boolean => /(?<![\w:.*{,/-])(tsx|ts-node)(?=\s+[^\s&;|])/.test(script);
