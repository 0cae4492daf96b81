import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { InputError, messageOf } from '../core/errors.ts';
import { checkLimit, LIMITS } from '../scene/limits.ts';
import type { Warn } from '../core/messages.ts';
import { decodeText, lineAndColumn } from './text.ts';

export interface XmlElement {
  tag: string;
  attributes: Record<string, string | undefined>;
  children: XmlElement[];
  /** The file and line, for a message. */
  place(): string;
}

type ParsedNode = Record<string | symbol, unknown>;

/** The top-level elements of an XML file, without their text. */
export function readXml(bytes: Uint8Array, fileName: string, warn: Warn): XmlElement[] {
  checkLimit(bytes.length, LIMITS.textBytes, 'bytes', fileName);
  // A declaration has to come first, but editors leave blank lines above it.
  const text = decodeText(bytes, fileName, warn).replace(/^(\s+)(<\?xml[^>]*>)/, '$2$1');
  if (/<!ENTITY/i.test(text))
    throw new InputError(fileName, 'declares XML entities, which are not read. Write their values out.');
  const verdict = XMLValidator.validate(text);
  if (verdict !== true)
    throw new InputError(
      `${fileName}:${verdict.err.line}`,
      `not valid XML: ${verdict.err.msg.slice(0, 200)}`,
    );
  const position = XMLParser.getMetaDataSymbol() as unknown as symbol;
  const toElements = (nodes: ParsedNode[]): XmlElement[] =>
    nodes.flatMap((node) => {
      const tag = Object.keys(node).find((key) => key !== ':@') ?? '';
      if (!Array.isArray(node[tag])) return [];
      const offset = (node[position] as { startIndex?: number } | undefined)?.startIndex ?? 0;
      return {
        tag,
        attributes: (node[':@'] ?? {}) as XmlElement['attributes'],
        children: toElements(node[tag]),
        place: () => `${fileName}:${lineAndColumn(text, offset).line}`,
      };
    });
  try {
    const options = {
      preserveOrder: true,
      ignoreAttributes: false,
      attributeNamePrefix: '',
      captureMetaData: true,
    };
    return toElements(new XMLParser(options).parse(text) as ParsedNode[]);
  } catch (error) {
    throw new InputError(fileName, `not valid XML: ${messageOf(error).slice(0, 200)}`);
  }
}
