/**
 * Translates a function over flat arrays of numbers to WebAssembly, for one state object. Every call is inlined,
 * and every field that the source never assigns is taken as a constant, so what is left is the bare arithmetic.
 */
import type {
  AnyNode,
  CallExpression,
  Expression,
  ForStatement,
  FunctionDeclaration,
  Identifier,
  IfStatement,
  WhileStatement,
} from "acorn";
import { Assembler, F64, I32, OP, type Type } from "./assembler.ts";
import { type Cell, type Cells, type Fields, Heap } from "./heap.ts";
import { counterOf, isPlain, isTest, loneAssignment } from "./shapes.ts";
import type { Source } from "./source.ts";
import {
  assign,
  binary,
  builtIn,
  computed,
  copyOf,
  isInteger,
  isKnown,
  type Local,
  push,
  selected,
  truth,
  Untranslatable,
  unary,
  type Value,
} from "./values.ts";

/** Where an expression's value lives: in a variable, in a cell of an array, or nowhere that can change. */
type Place = { variable: Local } | { cell: Cell } | { value: Value };

interface Scope {
  names: Map<string, Place>;
  /** Where `return` puts its value, and the label that it jumps to. */
  result: Local;
  exit: number;
}

const GLOBALS: Fields = { Math, Number, Infinity: Number.POSITIVE_INFINITY, undefined };

class Translator {
  private readonly out = new Assembler();
  readonly heap = new Heap(this.out);

  constructor(private readonly source: Source) {}

  inline(callee: FunctionDeclaration, values: Value[]): Value {
    const { out } = this;
    const names = new Map(
      (callee.params as Identifier[]).map(({ name }, at): [string, Place] => {
        const value = values[at] ?? { known: undefined };
        return [
          name,
          this.source.assignedIn(callee).has(name) ? { variable: copyOf(out, value, F64) } : { value },
        ];
      }),
    );
    const result: Local = { local: out.newLocal(F64), type: F64 };
    out.nest(OP.block, (exit) => this.run(callee.body, { names, result, exit }));
    return result;
  }

  /** Says whether the function is sure to have returned, so that what follows is never reached. */
  private run(node: AnyNode | null | undefined, scope: Scope): boolean {
    const { out } = this;
    switch (node?.type) {
      case undefined:
        return false;
      case "BlockStatement": {
        const inner = { ...scope, names: new Map(scope.names) };
        return node.body.some((statement) => this.run(statement, inner));
      }
      case "VariableDeclaration":
        for (const { id, init } of node.declarations) {
          if (id.type !== "Identifier" || !init) throw new Untranslatable("this kind of declaration");
          const value = this.evaluate(init, scope);
          scope.names.set(id.name, node.kind === "const" ? { value } : { variable: copyOf(out, value, F64) });
        }
        return false;
      case "IfStatement":
        return this.runIf(node, scope);
      case "ForStatement":
      case "WhileStatement":
        this.runLoop(node, scope);
        return false;
      case "ReturnStatement":
        if (node.argument) assign(out, scope.result, this.evaluate(node.argument, scope));
        out.jump(OP.br, scope.exit);
        return true;
      default:
        this.evaluate(node?.type === "ExpressionStatement" ? node.expression : (node as AnyNode), scope);
        return false;
    }
  }

  private runLoop(node: ForStatement | WhileStatement, scope: Scope): void {
    const { out } = this;
    const counter = counterOf(node);
    if (counter) {
      const first = this.evaluate(counter.first, scope);
      scope.names.set(counter.name, { variable: copyOf(out, first, isInteger(first) ? I32 : F64) });
    } else if ("init" in node) this.run(node.init, scope);
    out.nest(OP.block, (done) =>
      out.nest(OP.loop, (again) => {
        out.emit(truth(node.test ? this.evaluate(node.test, scope) : { known: true }), OP.i32Eqz);
        out.jump(OP.brIf, done);
        this.run(node.body, scope);
        if ("update" in node) this.run(node.update, scope);
        out.jump(OP.br, again);
      }),
    );
  }

  private runIf(node: IfStatement, scope: Scope): boolean {
    const test = this.evaluate(node.test, scope);
    if (isKnown(test)) return this.run(test.known ? node.consequent : node.alternate, scope);
    const lone = loneAssignment(node);
    if (lone) {
      const place = this.place(lone.left, scope);
      this.write(place, selected(this.out, test, this.evaluate(lone.right, scope), this.read(place)));
    } else {
      this.branch(
        test,
        () => this.run(node.consequent, scope),
        () => this.run(node.alternate, scope),
      );
    }
    return false;
  }

  private branch(test: Value, ifTrue: () => void, ifFalse: () => void): void {
    this.out.emit(truth(test));
    this.out.nest(OP.if, () => {
      ifTrue();
      this.out.emit(OP.else);
      ifFalse();
    });
  }

  private either(type: Type, test: Value, ifTrue: () => Value, ifFalse: () => Value): Value {
    if (isKnown(test)) return test.known ? ifTrue() : ifFalse();
    const result: Local = { local: this.out.newLocal(type), type };
    this.branch(
      test,
      () => assign(this.out, result, ifTrue()),
      () => assign(this.out, result, ifFalse()),
    );
    return result;
  }

  private evaluate(node: AnyNode, scope: Scope): Value {
    const { out } = this;
    const later = (child: AnyNode) => (): Value => this.evaluate(child, scope);
    switch (node.type) {
      case "Literal":
        return { known: node.value };
      case "FunctionDeclaration":
        return { known: node };
      case "UnaryExpression":
        return unary(out, node.operator, this.evaluate(node.argument, scope));
      case "BinaryExpression":
        return binary(out, node.operator, this.evaluate(node.left, scope), this.evaluate(node.right, scope));
      case "ConditionalExpression": {
        const test = this.evaluate(node.test, scope);
        const [ifTrue, ifFalse] = [later(node.consequent), later(node.alternate)];
        // A gradient's sign is as good as random, so to work out both sides is quicker than to guess.
        return !isKnown(test) && isPlain(node.consequent) && isPlain(node.alternate)
          ? selected(out, test, ifTrue(), ifFalse())
          : this.either(isTest(node) ? I32 : F64, test, ifTrue, ifFalse);
      }
      case "LogicalExpression": {
        const left = this.evaluate(node.left, scope);
        const type = isTest(node) ? I32 : F64;
        if (node.operator === "&&") return this.either(type, left, later(node.right), () => left);
        if (node.operator === "||") return this.either(type, left, () => left, later(node.right));
        return isKnown(left) && left.known === undefined ? this.evaluate(node.right, scope) : left;
      }
      case "AssignmentExpression": {
        const place = this.place(node.left, scope);
        const operator = node.operator.slice(0, -1);
        const old = operator && this.read(place);
        const value = this.evaluate(node.right, scope);
        return this.write(place, old ? binary(out, operator, old, value) : value);
      }
      case "UpdateExpression": {
        const place = this.place(node.argument, scope);
        const old = this.read(place);
        const value = this.write(place, binary(out, node.operator[0], old, { known: 1 }));
        return node.prefix ? value : old;
      }
      case "CallExpression":
        return this.call(node, scope);
      default:
        return this.read(this.place(node, scope));
    }
  }

  private call(node: CallExpression, scope: Scope): Value {
    const callee = this.known(node.callee, scope);
    const values = node.arguments.map((argument) => this.evaluate(argument, scope));
    return builtIn(this.out, callee, values) ?? this.inline(this.source.declarationOf(callee), values);
  }

  private known(node: AnyNode, scope: Scope): unknown {
    const value = this.evaluate(node, scope);
    if (!isKnown(value)) throw new Untranslatable("an object that is chosen as it runs");
    return value.known;
  }

  private place(node: AnyNode, scope: Scope): Place {
    if (node.type === "Identifier") {
      const own = scope.names.get(node.name);
      if (own) return own;
      if (Object.hasOwn(GLOBALS, node.name)) return { value: { known: GLOBALS[node.name] } };
      return { value: this.evaluate(this.source.topLevel(node.name), { ...scope, names: new Map() }) };
    }
    if (node.type !== "MemberExpression") throw new Untranslatable(`a ${node.type}`);
    const owner = this.known(node.object, scope) as Fields;
    if (node.computed) {
      const index = this.evaluate(node.property as Expression, scope);
      // A plain array is a table of settings, and never changes.
      if (Array.isArray(owner) && isKnown(index)) return { value: { known: owner[Number(index.known)] } };
      return { cell: this.heap.cell(owner as unknown as Cells, index) };
    }
    const { name } = node.property as Identifier;
    if (this.source.assignedFields.has(name)) return { variable: this.heap.field(owner, name) };
    if (ArrayBuffer.isView(owner[name])) this.heap.noteHolder(owner, name);
    return { value: { known: owner[name] } };
  }

  private read(place: Place): Value {
    if ("value" in place) return place.value;
    if ("variable" in place) return copyOf(this.out, place.variable);
    const { type, address, immediate } = place.cell;
    return computed(this.out, type, address, type === I32 ? OP.i32Load : OP.f64Load, immediate);
  }

  private write(place: Place, value: Value): Value {
    if ("value" in place) throw new Untranslatable("an assignment to a constant");
    if ("variable" in place) assign(this.out, place.variable, value);
    else {
      const { type, address, immediate } = place.cell;
      this.out.emit(address, push(value, type), type === I32 ? OP.i32Store : OP.f64Store, immediate);
    }
    return value;
  }
}

/** `entry` with its first argument bound to `state`, whose typed arrays move into the function's memory. */
export function translate<State>(
  source: Source,
  entry: (state: State, argument: number) => void,
  state: State,
  blank: Cells[] = [],
): (argument: number) => void {
  const translator = new Translator(source);
  translator.inline(source.declarationOf(entry), [{ known: state }, { local: 0, type: F64 }]);
  return translator.heap.link(blank);
}
