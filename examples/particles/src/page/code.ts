// Shows code with colours. It goes in as text nodes, so nothing in it is read as HTML.
import Prism from "prismjs";

Prism.manual = true;

function nodesOf(stream: Prism.TokenStream): (Node | string)[] {
  if (typeof stream === "string") return [stream];
  if (Array.isArray(stream)) return stream.flatMap(nodesOf);
  const span = document.createElement("span");
  span.className = stream.type;
  span.append(...nodesOf(stream.content));
  return [span];
}

export function showCode(element: HTMLElement, code: string): void {
  element.replaceChildren(...nodesOf(Prism.tokenize(code, Prism.languages.javascript)));
}
