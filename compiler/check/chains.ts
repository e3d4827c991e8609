// Postfix chains, such as `a?.b[0]->c(1)!!`. They are checked from the root outward, because `?.` skips all the rest.
import { doubted, type Type, withNulls } from "../names/types.ts";
import type * as syntax from "../syntax/tree.ts";
import type { Body } from "./body.ts";
import { converted, invalid, isInvalid, nullLiteral, operator, share } from "./build.ts";
import { callFunction, callValue } from "./calls.ts";
import { retype } from "./convert.ts";
import { expression, trust } from "./expressions.ts";
import { callMethod, readElement, readField, resolveNode } from "./members.ts";
import { meaningOf, narrowPath, valueOfMeaning } from "./references.ts";
import type { Expression } from "./typed.ts";

type Access = syntax.MemberExpression | syntax.IndexExpression;
type Link = Access | syntax.CallExpression | (syntax.Expression & { kind: "nonNull" });

/** Takes over at the chain's last link, with the object that it applies to. An assignment ends a chain so. */
type Ending = (object: Expression) => Expression;

export function chain(body: Body, last: Link, expected: Type | undefined, ending?: Ending): Expression {
  const links: Link[] = [];
  let root: syntax.Expression = last;
  while (isLink(root)) {
    links.push(root);
    root = root.kind === "call" ? root.callee : root.kind === "nonNull" ? root.operand : root.object;
  }
  links.reverse();
  const walker = new ChainWalker(body, links, expected, ending);
  const [first] = links;
  if (first.kind !== "call" || (root.kind !== "name" && root.kind !== "path"))
    return walker.from(0, expression(body, root));
  const meaning = meaningOf(body, root, true);
  if (meaning?.kind !== "functions") return walker.from(0, valueOfMeaning(body, meaning, root));
  return walker.from(1, callFunction(body, meaning, first, links.length === 1 ? expected : undefined));
}

function isLink(node: syntax.Expression): node is Link {
  return node.kind === "member" || node.kind === "index" || node.kind === "call" || node.kind === "nonNull";
}

class ChainWalker {
  constructor(
    private readonly body: Body,
    private readonly links: readonly Link[],
    private readonly expected: Type | undefined,
    private readonly ending: Ending | undefined,
  ) {}

  /** Applies the links from `position` on. */
  from(position: number, value: Expression): Expression {
    const link = this.links[position];
    if (!link) return value;
    if (link.kind === "nonNull") return this.from(position + 1, trust(value, link));
    if (link.kind === "call") return this.from(position + 1, callValue(this.body, value, link));
    if (!link.optional || value.type.nulls === "never") return this.access(position, link, value);
    if (value.type.kind === "null") return value;
    return unlessNull(this.body, value, (present) => this.access(position, link, present));
  }

  private access(position: number, link: Access, holder: Expression): Expression {
    const { body, links } = this;
    const isArrow = link.kind === "member" && link.arrow;
    const holderPath = body.pathOf(link.object);
    const object = isArrow ? resolveNode(body, holder, holderPath && `${holderPath}.*`, link.object, link) : holder;
    // `n?->x` also skips a node that holds null.
    if (isArrow && link.optional && object.type.nulls === "maybe") {
      return unlessNull(body, object, (present) => this.member(position, link, present));
    }
    return link.kind === "index" && !(this.ending && position === links.length - 1)
      ? this.from(position + 1, readElement(body, object, expression(body, link.index), link))
      : this.member(position, link, object);
  }

  private member(position: number, link: Access, object: Expression): Expression {
    const { body, links } = this;
    if (this.ending && position === links.length - 1) return this.ending(object);
    if (link.kind !== "member") return invalid(link);
    const next = links[position + 1];
    if (next?.kind !== "call") {
      return this.from(position + 1, narrowPath(body, readField(body, object, link.name, link), body.pathOf(link)));
    }
    const expected = position + 2 === links.length ? this.expected : undefined;
    return this.from(position + 2, callMethod(body, object, link.name, next, expected));
  }
}

/** Null if `value` is, and otherwise what `rest` makes of it. */
function unlessNull(body: Body, value: Expression, rest: (present: Expression) => Expression): Expression {
  return share(value, (shared) => {
    const skipped = body.flow;
    const type = withNulls(shared.type, "never");
    const result = rest(shared.kind === "local" ? retype(shared, type) : converted("assert", shared, type));
    body.flow = body.flow.merge(skipped);
    if (isInvalid(result)) return result;
    const condition = operator("!==", shared, nullLiteral(value.span));
    return { kind: "when", condition, body: result, type: doubted(result.type, "maybe"), span: result.span };
  });
}
