// Answers from the shadow service where the generated names matter, with offsets mapped both ways.
import type { ts as TS } from "ts-morph";
import type { Compiler } from "../../transformer/api.js";
import { asTypeScript } from "../project/problems.js";
import { atUserLines, spanAtUserLines, type Texts } from "../user-lines.js";
import { definitionsAtUserLines, isGenerated, isHalf } from "./definitions.js";
import type { Shadow, View } from "./shadow.js";

export function decorate(ts: Compiler, original: TS.LanguageService, shadow: Shadow): TS.LanguageService {
  /** Asks the shadow about a position, if there is a shadow. */
  function ask<Answer>(
    fileName: string,
    position: number,
    question: (service: TS.LanguageService, at: number, view: View) => Answer,
  ): Answer | undefined {
    const view = shadow.view();
    if (!view?.service || !view.program.getSourceFile(fileName)) return undefined;
    const text = view.checkedText(fileName);
    // A cursor at the end of a word stays there, and doesn't jump over what was inserted after it.
    const at = text && position > 0 ? text.fromOriginal(position - 1) + 1 : position;
    return question(view.service, at, view);
  }

  /** The same for the character after the position, so text that was inserted before it is jumped over. */
  const askAboutWord: typeof ask = (fileName, position, question) =>
    ask(fileName, position + 1, (service, at, view) => question(service, at - 1, view));

  /** Nothing where the editor's own answer will do. For an imported half, that stops at the import. */
  const widerDefinitions = (
    fileName: string,
    position: number,
    own: readonly TS.DefinitionInfo[] | undefined,
  ): TS.DefinitionInfoAndBoundSpan | undefined =>
    askAboutWord(fileName, position, (service, at, view) => {
      const found = service.getDefinitionAndBoundSpan(fileName, at);
      if (!found?.definitions || (own?.length && !found.definitions.some((each) => isHalf(view, each))))
        return undefined;
      const definitions = definitionsAtUserLines(ts, view, found.definitions);
      return { definitions, textSpan: spanBack(view, fileName, found.textSpan) };
    });

  return {
    ...original,

    getSemanticDiagnostics(fileName) {
      const view = shadow.view();
      if (!view?.program.getSourceFile(fileName)) return original.getSemanticDiagnostics(fileName);
      const { expansion, program, service } = view;
      const fileOf = (name: string): TS.SourceFile | undefined => program.getSourceFile(name);
      const texts: Texts = { checkedText: (file) => view.checkedText(file.fileName), userFile: fileOf };
      const theirs = service
        ? atUserLines(texts, service.getSemanticDiagnostics(fileName))
        : original.getSemanticDiagnostics(fileName);
      const ours = expansion.file(fileName).diagnostics.map((each) => asTypeScript(ts, each, fileOf));
      // An option has no place in the code, so its fault is shown at the top of each file.
      const aboutOptions = expansion.optionDiagnostics.map((each) =>
        asTypeScript(ts, { ...each, location: { fileName, start: 0, length: 0 } }, fileOf),
      );
      return [...theirs, ...[...aboutOptions, ...ours].map((each) => ({ ...each, source: "placing" }))];
    },

    // The editor's own list stays, since only it can offer imports.
    getCompletionsAtPosition(fileName, position, options, formatting) {
      const own = original.getCompletionsAtPosition(fileName, position, options, formatting);
      const wider = ask(fileName, position, (service, at, view) => {
        const info = service.getCompletionsAtPosition(
          fileName,
          at,
          { ...options, includeCompletionsForModuleExports: false },
          formatting,
        );
        const back = (span: TS.TextSpan | undefined): TS.TextSpan | undefined => span && spanBack(view, fileName, span);
        const entries =
          info?.entries.map((entry) => ({ ...entry, replacementSpan: back(entry.replacementSpan) })) ?? [];
        return info && { ...info, entries, optionalReplacementSpan: back(info.optionalReplacementSpan) };
      });
      if (!own || !wider) return own ?? wider;
      const known = new Set(own.entries.map(({ name }) => name));
      return { ...own, entries: [...own.entries, ...wider.entries.filter(({ name }) => !known.has(name))] };
    },

    getCompletionEntryDetails(fileName, position, name, formatting, source, ...rest) {
      const details = (service: TS.LanguageService, at: number): TS.CompletionEntryDetails | undefined =>
        service.getCompletionEntryDetails(fileName, at, name, formatting, source, ...rest);
      return details(original, position) ?? ask(fileName, position, details);
    },

    getQuickInfoAtPosition(fileName, position, ...rest) {
      const info = askAboutWord(fileName, position, (service, at, view) => {
        const found = service.getQuickInfoAtPosition(fileName, at, ...rest);
        return found && { ...found, textSpan: spanBack(view, fileName, found.textSpan) };
      });
      return info ?? original.getQuickInfoAtPosition(fileName, position, ...rest);
    },

    getSignatureHelpItems(fileName, position, options) {
      const help = ask(fileName, position, (service, at, view) => {
        const found = service.getSignatureHelpItems(fileName, at, options);
        return found && { ...found, applicableSpan: spanBack(view, fileName, found.applicableSpan) };
      });
      return help ?? original.getSignatureHelpItems(fileName, position, options);
    },

    getTypeDefinitionAtPosition(fileName, position) {
      const own = original.getTypeDefinitionAtPosition(fileName, position);
      if (own?.length) return own;
      return askAboutWord(fileName, position, (service, at, view) =>
        written(view, service.getTypeDefinitionAtPosition(fileName, at)),
      );
    },

    // The editor's own service can't type what a half returns, and so misses the uses of its fields.
    findRenameLocations(fileName, position, inStrings, inComments, preferences) {
      const find = (service: TS.LanguageService, at: number): readonly TS.RenameLocation[] | undefined =>
        service.findRenameLocations(fileName, at, inStrings, inComments, preferences as TS.UserPreferences);
      const own = find(original, position);
      const wider = askAboutWord(fileName, position, (service, at, view) => written(view, find(service, at)));
      return own && merged(own, wider);
    },

    findReferences(fileName, position) {
      const own = original.findReferences(fileName, position);
      const wider = askAboutWord(fileName, position, (service, at, view) =>
        written(
          view,
          service.findReferences(fileName, at)?.flatMap(({ references }) => references),
        ),
      );
      const [first, ...others] = own ?? [];
      const known = own?.flatMap(({ references }) => references) ?? [];
      const missed = merged(known, wider).slice(known.length);
      return first && [{ ...first, references: [...first.references, ...missed] }, ...others];
    },

    getDefinitionAtPosition(fileName, position, ...rest) {
      const own = original.getDefinitionAtPosition(fileName, position, ...rest);
      return widerDefinitions(fileName, position, own)?.definitions ?? own;
    },

    getDefinitionAndBoundSpan(fileName, position) {
      const own = original.getDefinitionAndBoundSpan(fileName, position);
      return widerDefinitions(fileName, position, own?.definitions) ?? own;
    },
  };
}

function spanBack(view: View, fileName: string, span: TS.TextSpan): TS.TextSpan {
  return spanAtUserLines(view.checkedText(fileName), span);
}

/** Those of the shadow's answers that lie in the user's text. */
function written<Span extends TS.DocumentSpan>(view: View, spans: readonly Span[] | undefined): Span[] | undefined {
  return spans
    ?.filter((each) => !isGenerated(view, each))
    .map((each) => ({ ...each, textSpan: spanBack(view, each.fileName, each.textSpan), contextSpan: undefined }));
}

function merged<Span extends TS.DocumentSpan>(own: readonly Span[], wider: readonly Span[] = []): Span[] {
  const keyOf = ({ fileName, textSpan }: Span): string => `${textSpan.start} ${fileName}`;
  const known = new Set(own.map(keyOf));
  return [...own, ...wider.filter((each) => !known.has(keyOf(each)))];
}
