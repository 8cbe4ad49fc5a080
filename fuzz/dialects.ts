// Programs are written once, with `«marked¦plain»` wherever the two versions differ.
export type Dialect = "marked" | "plain";

export const either = (marked: string, plain = ""): string => `«${marked}¦${plain}»`;

export function inDialect(text: string, dialect: Dialect): string {
  return text.replace(/«(.*?)¦(.*?)»/gs, dialect === "marked" ? "$1" : "$2");
}
