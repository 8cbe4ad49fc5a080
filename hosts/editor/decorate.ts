// Answers from the shadow service where the generated names matter, with offsets mapped both ways.
import type { ts as TS } from "ts-morph";
import type { Compiler } from "../../transformer/api.js";
import { asTypeScript } from "../project/problems.js";
import { atUserLines, spanAtUserLines, type Texts } from "../user-lines.js";
import { definitionsAtUserLines, isGenerated, isHalf } from "./definitions.js";
import { fixAtUserLines, holdsAny, keepingUsed, usedByHalves } from "./fixes.js";
import { keysBehindCasts, merged } from "./renames.js";
import type { Shadow, View } from "./shadow.js";

interface RegionChecking extends TS.LanguageService {
  getRegionSemanticDiagnostics?: (...args: unknown[]) => unknown;
}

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

  /** The same for the character after the position, unless a word ends there. Text inserted before it is jumped over. */
  const askAboutWord: typeof ask = (fileName, position, question) => {
    const around =
      original
        .getProgram()
        ?.getSourceFile(fileName)
        ?.text.slice(position - 1, position + 1) ?? "";
    const next = /^[\p{ID_Continue}$](?![\p{ID_Continue}$])/u.test(around) ? position : position + 1;
    return ask(fileName, next, (service, at, view) => question(service, at - 1, view));
  };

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

  const { getRegionSemanticDiagnostics: checkRegion } = original as RegionChecking;

  return {
    ...original,

    getSemanticDiagnostics(fileName) {
      const view = shadow.view();
      if (!view?.program.getSourceFile(fileName)) return original.getSemanticDiagnostics(fileName);
      const { expansion, program, service } = view;
      const fileOf = (name: string): TS.SourceFile | undefined => program.getSourceFile(name);
      const theirs = service
        ? atUserLines(textsOf(view), service.getSemanticDiagnostics(fileName))
        : original.getSemanticDiagnostics(fileName);
      const ours = expansion.file(fileName).diagnostics.map((each) => asTypeScript(ts, each, fileOf));
      // An option has no place in the code, so its fault is shown at the top of each file.
      const aboutOptions = expansion.optionDiagnostics.map((each) =>
        asTypeScript(ts, { ...each, location: { fileName, start: 0, length: 0 } }, fileOf),
      );
      return [...theirs, ...[...aboutOptions, ...ours].map((each) => ({ ...each, source: "placing" }))];
    },

    getSuggestionDiagnostics(fileName) {
      const used = usedByHalves(ts, original.getProgram()?.getSourceFile(fileName));
      return original
        .getSuggestionDiagnostics(fileName)
        .filter((each) => !each.reportsUnnecessary || !holdsAny(each, used));
    },

    // A long file's visible part is checked first, by a method that the public types lack. The full check follows.
    ...(checkRegion && {
      getRegionSemanticDiagnostics: (...args: unknown[]) => (shadow.view()?.service ? undefined : checkRegion(...args)),
    }),

    getCombinedCodeFix(scope, fixId, ...rest) {
      const fix = (service: TS.LanguageService): TS.CombinedCodeActions =>
        service.getCombinedCodeFix(scope, fixId, ...rest);
      if (fixId === "unusedIdentifier_delete") return keepingUsed(ts, original.getProgram(), fix(original));
      // To the editor's own service, each half is a missing member.
      const wider = (service: TS.LanguageService, _: number, view: View): TS.CombinedCodeActions =>
        fixAtUserLines(view, fix(service));
      return (fixId === "fixMissingMember" ? ask(scope.fileName, 0, wider) : undefined) ?? fix(original);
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
      const wider = askAboutWord(fileName, position, (service, at, view) => {
        const found = find(service, at) ?? [];
        return [...(written(view, found) ?? []), ...keysBehindCasts(ts, view, found)];
      });
      return (own ?? wider) && merged(own ?? [], wider);
    },

    getRenameInfo(fileName, position, preferences) {
      const own = original.getRenameInfo(fileName, position, preferences as TS.UserPreferences);
      const wider = (service: TS.LanguageService, at: number, view: View): TS.RenameInfo | undefined => {
        const info = service.getRenameInfo(fileName, at, preferences as TS.UserPreferences);
        const isWritten = service.getDefinitionAtPosition(fileName, at)?.every((each) => !isGenerated(view, each));
        return info.canRename && isWritten
          ? { ...info, triggerSpan: spanBack(view, fileName, info.triggerSpan) }
          : undefined;
      };
      return own.canRename ? own : (askAboutWord(fileName, position, wider) ?? own);
    },

    findReferences(fileName, position) {
      const own = original.findReferences(fileName, position) ?? [];
      const wider = askAboutWord(fileName, position, (service, at, view) =>
        service.findReferences(fileName, at)?.map(({ definition, references }) => ({
          definition: written(view, [definition])?.[0],
          references: written(view, references) ?? [],
        })),
      );
      const definition = own[0]?.definition ?? wider?.find((each) => each.definition)?.definition;
      const known = own.flatMap(({ references }) => references);
      const missed = merged(
        known,
        wider?.flatMap(({ references }) => references),
      ).slice(known.length);
      return definition && [{ definition, references: [...(own[0]?.references ?? []), ...missed] }, ...own.slice(1)];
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

const textsOf = (view: View): Texts => ({
  checkedText: (file) => view.checkedText(file.fileName),
  userFile: (name) => view.program.getSourceFile(name),
});
