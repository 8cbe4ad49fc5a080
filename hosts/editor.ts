// `placing/editor`: the language-service plugin.
import type { ts as TS } from "ts-morph";
import type { Compiler } from "../transformer/api.js";
import { decorate } from "./editor/decorate.js";
import { Shadow } from "./editor/shadow.js";

/** tsserver calls this with its own compiler. */
export default function init({ typescript }: { typescript: Compiler }): {
  create(info: { languageService: TS.LanguageService }): TS.LanguageService;
} {
  return {
    create: ({ languageService }) => decorate(typescript, languageService, new Shadow(typescript, languageService)),
  };
}
