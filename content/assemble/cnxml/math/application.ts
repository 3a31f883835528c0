import type { XmlElement } from "../../../xml/index.ts";
import { fenced, mo, raised, row, separated } from "./build.ts";
import { QUALIFIERS, type Shown } from "./symbols.ts";

/** An operator of Content MathML with its arguments, which are shown when asked for. */
export class Application {
  readonly operator: XmlElement | undefined;
  readonly arguments: XmlElement[];

  constructor(
    readonly node: XmlElement,
    readonly show: (node: XmlElement) => Shown,
  ) {
    const [operator, ...rest] = node.elements();
    this.operator = operator;
    this.arguments = rest.filter((child) => !QUALIFIERS.has(child.name));
  }

  /** In brackets, if it binds less tightly than its place demands. */
  argument(index: number, demanded = 0): XmlElement {
    const argument = this.arguments.at(index);
    if (!argument) return row();
    const { element, binding } = this.show(argument);
    return binding < demanded ? fenced("()", [element]) : element;
  }

  all(demanded = 0): XmlElement[] {
    return this.arguments.map((_, index) => this.argument(index, demanded));
  }

  qualifier(name: string, parent: XmlElement = this.node): XmlElement | undefined {
    const qualifier = parent.child(name);
    return qualifier && this.show(qualifier).element;
  }

  /** What the variables range over, for below an operator. */
  range(): XmlElement | undefined {
    const variables = separated(",", this.variables());
    const domain = this.qualifier("domainofapplication");
    const within = domain && variables.length > 0 ? row(variables, mo("∈"), domain) : domain;
    return this.qualifier("condition") ?? within ?? (variables.length > 0 ? row(variables) : undefined);
  }

  /** Each bound variable, with its degree as a power. */
  variables(): XmlElement[] {
    return this.node.elements("bvar").map((bvar) => {
      const variable = row(bvar.elements().map((child) => child.name !== "degree" && this.show(child).element));
      return raised(variable, this.qualifier("degree", bvar));
    });
  }
}
