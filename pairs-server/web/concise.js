/** @file Shows CONCISE text in colour, and finds the ends of its parts. The server alone judges what it means. */

import { html } from "./dom.js";

const TOKEN = /(\$.*|["“][^"”]*["”]?|[\w.-]+)/;
const STRUCTURE = /^(IF|THEN|ELSE|BEGIN|DONE|END|FINISH|COMPLETE|AND|OR|NOT|BAND|GROUP|EXTEND|REPLACE|EXAMPLE|SCORE)$/i;

/**
 * @param {string} line
 * @returns {(Node | string)[]}
 */
export function coloured(line) {
  return line.split(TOKEN).map((token) => {
    const kind = /^\$/.test(token) ? "comment" : /^["“]/.test(token) ? "string" : /^[\d.]+$/.test(token) ? "number" : STRUCTURE.test(token) && "keyword";
    return kind ? html("span", { class: kind }, token) : token;
  });
}

/**
 * The words of a line, outside its strings and its comment.
 * @type {(line: string) => string[]}
 */
export const wordsOf = (line) => line.toUpperCase().split(TOKEN).filter((token) => /^\w/.test(token));

/** @type {(text: string) => string[]} */
export const linesOf = (text) => text.split(/\r\n?|\n/);

/**
 * @param {number} number
 * @param {string} kind
 * @param {(Node | string | false)[]} content
 * @returns {HTMLElement}
 */
export const codeLine = (number, kind, content) => html("div", { class: `line ${kind}`, "data-line": number }, content);
