// Replaces `tsc` in a script of package.json. It would skip the plugin, and reject what only the plugin allows.

/** `tsc` where a command starts, or after a runner or variables, with its flags. */
const COMMAND =
  /(?<=(?:^|[&;|])\s*(?:(?:npx|pnpm exec|pnpm|yarn|bunx|cross-env|\w+=\S*) +)*)tsc((?: [^&;|]*?)?)(?=\s*(?:$|[&;|]))/g;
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

export const runsTsc = (script: string): boolean => MENTION.test(script);

export const runsLoader = (script: string): boolean => /(?<![\w:.*{,/-])(tsx|ts-node)(?=\s+[^\s&;|])/.test(script);
