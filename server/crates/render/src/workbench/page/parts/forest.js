// The picture of a run's trees. It is laid out once, and each step only shows or hides nodes.

import { picture, textWidth } from "workbench/parts/canvas.js";
import { classify, svg } from "workbench/parts/dom.js";

/** @import { Grammar } from "workbench/model/grammar.js" */
/** @import { TreeNode } from "workbench/model/run.js" */

const TREE = { level: 44, gap: 12, height: 28, mostNodes: 5000 };

/**
 * A node as it is drawn.
 * @typedef {object} Twig
 * @property {TreeNode} node
 * @property {string} label
 * @property {"rule" | "token" | "empty"} kind
 * @property {Twig | null} parent
 * @property {Twig[]} children
 * @property {number} levels below it
 * @property {number} width of its own box
 * @property {number} span of its subtree
 * @property {number} left
 * @property {number} x
 * @property {number} y
 */

/**
 * In preorder, with an ε under each rule that derives nothing.
 * @param {TreeNode[]} roots
 * @param {Grammar} grammar
 * @param {(node: TreeNode) => string} labelOf
 */
function twigsOf(roots, grammar, labelOf) {
  /** @type {Twig[]} */
  const twigs = [];
  const add = (/** @type {TreeNode} */ node, /** @type {Twig | null} */ parent, /** @type {Twig["kind"]} */ kind) => {
    const label = kind === "empty" ? "ε" : labelOf(node);
    const unplaced = { levels: 0, span: 0, left: 0, x: 0, y: 0 };
    const twig = { node, label, kind, parent, children: [], width: textWidth(label) + 20, ...unplaced };
    twigs.push(twig);
    parent?.children.push(twig);
    return twig;
  };
  /** @type {[TreeNode, Twig | null][]} */
  const pending = roots.toReversed().map((root) => [root, null]);
  for (let next = pending.pop(); next && twigs.length <= TREE.mostNodes; next = pending.pop()) {
    const [node, parent] = next;
    const twig = add(node, parent, grammar.isTerminal(node.symbol) ? "token" : "rule");
    if (twig.kind === "rule" && node.done && node.position === undefined && node.children.length === 0)
      add({ ...node, born: node.done }, twig, "empty");
    node.children.toReversed().forEach((child) => pending.push([child, twig]));
  }
  return twigs;
}

/** @param {Twig[]} siblings */
function breadth(siblings) {
  return siblings.reduce((sum, twig) => sum + twig.span + TREE.gap, -TREE.gap);
}

/**
 * @param {Twig[]} siblings
 * @param {number} left where the column of the first begins
 */
function lineUp(siblings, left) {
  for (const twig of siblings) {
    twig.left = left;
    left += twig.span + TREE.gap;
  }
}

/**
 * Every subtree has a column of its own, and the tokens stand on one line.
 * @param {Twig[]} twigs
 */
function placeTwigs(twigs) {
  const [roots, upwards] = [twigs.filter((twig) => !twig.parent), twigs.toReversed()];
  for (const twig of upwards) {
    twig.span = Math.max(twig.width, breadth(twig.children));
    if (twig.parent) twig.parent.levels = Math.max(twig.parent.levels, twig.levels + 1);
  }
  const floor = Math.max(0, ...roots.map((root) => root.levels)) * TREE.level;
  lineUp(roots, 0);
  for (const twig of twigs) {
    lineUp(twig.children, twig.left + (twig.span - breadth(twig.children)) / 2);
    twig.y = twig.parent ? twig.parent.y + TREE.level : floor - twig.levels * TREE.level;
  }
  for (const twig of upwards) {
    const [least, most] = [twig.left + twig.width / 2, twig.left + twig.span - twig.width / 2];
    const middle = twig.children.length ? (twig.children[0].x + twig.children[twig.children.length - 1].x) / 2 : least;
    twig.x = Math.min(Math.max(middle, least), most);
  }
  return { width: Math.max(0, breadth(roots)), floor };
}

/**
 * @param {Twig} twig
 * @param {number} floor
 * @returns the line from its parent, and the node
 */
function twigElements({ node, label, kind, parent, width, x, y: level }, floor) {
  const y = kind === "token" ? floor : level;
  const path = parent && `M${parent.x} ${parent.y + TREE.height}L${x} ${level}V${y}`;
  const joined = Math.max(node.born, parent?.node.born ?? 0);
  const frame = { x: x - width / 2, y, width, height: TREE.height, rx: kind === "token" ? 14 : 3 };
  return [
    path && svg("path", { class: "stroke-faint", fill: "none", d: path, "data-born": joined }),
    svg("g", { class: "twig", "data-born": node.born, "data-done": node.done ?? Infinity }, [
      kind !== "empty" && svg("rect", { class: `stroke-ink fill-${kind === "token" ? "token" : "heading"}`, ...frame }),
      svg("text", { class: "fill-ink", x, y: y + 18.5, "text-anchor": "middle" }, [label]),
    ]),
  ];
}

/**
 * @param {TreeNode[]} roots
 * @param {Grammar} grammar
 * @param {(node: TreeNode) => string} labelOf
 */
export function forest(roots, grammar, labelOf) {
  const twigs = twigsOf(roots, grammar, labelOf);
  if (twigs.length > TREE.mostNodes) {
    const note = `A tree of more than ${TREE.mostNodes} nodes is not drawn.`;
    return picture(textWidth(note), 20, [svg("text", { class: "fill-faint", y: 14 }, [note])]);
  }
  const { width, floor } = placeTwigs(twigs);
  const elements = twigs.flatMap((twig) => twigElements(twig, floor));
  return picture(width, floor + TREE.height, elements);
}

/**
 * Shows what is built before a step, and lights the node that it acts on.
 * @param {HTMLElement} stage
 * @param {number} step
 */
export function growForest(stage, step) {
  classify(stage.querySelectorAll("[data-born]"), "unborn", ({ born }) => Number(born) > step);
  classify(stage.querySelectorAll(".twig"), "pending", ({ done }) => Number(done) > step);
  classify(stage.querySelectorAll(".twig"), "lit", ({ done }) => Number(done) === step + 1);
}
