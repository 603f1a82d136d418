import { DOMParser, type Element, type Node } from "@xmldom/xmldom";
import { LIMITS } from "../../dsl/limits.js";
import { Refusal } from "../../dsl/report.js";
import type { Source, Span } from "../../dsl/source.js";

/** Elements inside one another. Tools write a sum of n terms as n nested elements. */
const DEEPEST = 600;
const [ELEMENT, TEXT, CDATA] = [1, 3, 4];
/** These hold any XML at all, and never bear on the mathematics. */
const COMMENTARY = new Set(["notes", "annotation", "annotation-xml"]);

export interface XmlElement {
  readonly name: string;
  readonly namespace: string;
  /** Those without a prefix. */
  readonly attributes: ReadonlyMap<string, string>;
  /** The namespaces of the attributes that have a prefix. */
  readonly foreign: readonly string[];
  readonly children: readonly XmlElement[];
  /** The text before, between and after the children, trimmed. */
  readonly texts: readonly string[];
  /** The opening of its start tag. */
  readonly at: Span;
}

interface Place {
  readonly lineNumber?: number;
  readonly columnNumber?: number;
}

type Locate = (place: Place | undefined, length: number) => Span;

function locator(source: Source): Locate {
  const starts = [0];
  for (const end of source.text.matchAll(/\r\n?|\n/g)) starts.push(end.index + end[0].length);
  return (place, length) => {
    const start = (starts[(place?.lineNumber ?? 1) - 1] ?? 0) + (place?.columnNumber ?? 1) - 1;
    return { source, start, end: start + length };
  };
}

function convert(element: Element, locate: Locate, depth: number): XmlElement {
  const at = locate(element, element.tagName.length + 1);
  if (depth > DEEPEST)
    throw new Refusal("limit", `elements are nested more than ${DEEPEST} deep`, at);
  const [attributes, foreign] = [new Map<string, string>(), [] as string[]];
  for (const { name, prefix, namespaceURI, value } of element.attributes) {
    if (name === "xmlns" || prefix === "xmlns") continue;
    if (namespaceURI && namespaceURI !== element.namespaceURI) foreign.push(namespaceURI);
    else attributes.set(name.slice(name.indexOf(":") + 1), value.trim());
  }
  const [children, texts] = [[] as XmlElement[], [""]];
  for (let node: Node | null = element.firstChild; node; node = node.nextSibling) {
    if (node.nodeType === TEXT || node.nodeType === CDATA)
      texts[texts.length - 1] += node.nodeValue ?? "";
    if (node.nodeType !== ELEMENT || COMMENTARY.has(node.localName ?? "")) continue;
    children.push(convert(node as Element, locate, depth + 1));
    texts.push("");
  }
  const [name, namespace] = [element.localName ?? "", element.namespaceURI ?? ""];
  return { name, namespace, attributes, foreign, children, texts: texts.map((t) => t.trim()), at };
}

/**
 * The root element. The parser knows XML's five entities and no others, and opens no file. A
 * document type is refused as well, since one could give attributes defaults that we would miss.
 */
export function readXml(source: Source): XmlElement {
  const locate = locator(source);
  if (source.text.length > LIMITS.fileSize) {
    const message = `this file has more than ${LIMITS.fileSize} characters`;
    throw new Refusal("limit", message, locate(undefined, 0));
  }
  if (!source.text.trimStart().startsWith("<")) {
    const message = source.text.trim() === "" ? "this file is empty" : "this file is not XML";
    const help = "import takes the text of an SBML model; unpack an archive first";
    throw new Refusal("xml", message, locate(undefined, 0), { help });
  }
  const doctypeRefusal = (doctype: Place) =>
    new Refusal("unsupported", "a DOCTYPE cannot be imported", locate(doctype, 9), {
      help: "SBML needs none, and its entities are never expanded; write their text in place",
    });
  let fault: Refusal | undefined;
  const parser = new DOMParser({
    // The default also counts Unicode's separators as line ends, which would shift positions.
    normalizeLineEndings: (text) => text.replace(/\r\n?/g, "\n"),
    onError(_, message, context: { locator?: Place; doc?: { doctype?: Place } }) {
      if (message.startsWith("Unicode replacement character")) return;
      const doctype = context.doc?.doctype;
      const reason = message.split("\n")[0].slice(0, 200);
      throw (fault ??= doctype
        ? doctypeRefusal(doctype)
        : new Refusal("xml", `this is not well-formed XML: ${reason}`, locate(context.locator, 1)));
    },
  });
  try {
    // Blank lines before the declaration come from pasting. Blanking it keeps all positions.
    const text = source.text.replace(/^\s*<\?xml\s[^>]*>/, (head) => head.replace(/[^\r\n]/g, " "));
    const { doctype, documentElement } = parser.parseFromString(text, "text/xml");
    if (doctype) throw doctypeRefusal(doctype);
    if (!documentElement) throw new Refusal("xml", "there is no element", locate(undefined, 0));
    return convert(documentElement, locate, 0);
  } catch (error) {
    throw fault ?? error;
  }
}
