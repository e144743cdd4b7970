import type T from 'typescript';
import { readsTruth } from '../evaluate/apis';
import { builtInOf } from '../evaluate/calls';
import type { Job } from '../model/job';
import { bare, findAll, isLogical, nameOf, operatorOf } from '../model/syntax';

const MAX_HOPS = 8;

/** The type that is written for a variable, a parameter or a field that is taken out of one. */
function declaredType(job: Job, declaration: T.Node): T.TypeNode | undefined {
  const { ts } = job;
  if (!ts.isBindingElement(declaration)) {
    const { type, questionToken } = declaration as Partial<T.ParameterDeclaration>;
    return questionToken ? undefined : type;
  }
  const holder = declaredType(job, declaration.parent.parent);
  const named = holder && ts.isTypeReferenceNode(holder) && holder.typeName.getText();
  const shapes = named
    ? holder.getSourceFile().statements.filter((each) => nameOf(each) === named)
    : holder
      ? [holder]
      : [];
  const field = shapes
    .flatMap((shape) =>
      findAll(shape, ts.isPropertySignature, (node) => !ts.isPropertySignature(node) && !ts.isTypeReferenceNode(node)),
    )
    .filter((each) => nameOf(each) === (declaration.propertyName ?? declaration.name).getText());
  return field.length === 1 && (!field[0]!.questionToken || declaration.initializer) ? field[0]!.type : undefined;
}

/** Whether an expression is `true` or `false`, and never just truthy or falsy. */
export function isBoolean(job: Job, expression: T.Node, hops = 0): boolean {
  const { ts } = job;
  const node = bare(ts, expression);
  const known = job.evaluate(node);
  if (known?.kind === 'constant') return typeof known.value === 'boolean';
  if (isLogical(ts, node)) return isBoolean(job, node.left, hops) && isBoolean(job, node.right, hops);
  if (/^(!|[!=]==?|[<>]=?|in|instanceof)$/.test(operatorOf(ts, node) ?? '')) return true;
  if (ts.isCallExpression(node)) return readsTruth(job, node) || builtInOf(job, node) === 'Boolean';
  const declaration = ts.isIdentifier(node) && hops < MAX_HOPS ? job.declarationOf(node) : undefined;
  if (!declaration) return false;
  const type = declaredType(job, declaration);
  if (type) return type.kind === ts.SyntaxKind.BooleanKeyword;
  if (!(ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const)) return false;
  if (ts.isVariableDeclaration(declaration))
    return Boolean(declaration.initializer && isBoolean(job, declaration.initializer, hops + 1));
  // const [open, setOpen] = useState(false)
  const state =
    ts.isBindingElement(declaration) &&
    declaration.parent.elements[0] === declaration &&
    declaration.parent.parent.initializer;
  if (!state || !ts.isCallExpression(state) || builtInOf(job, state) !== 'useState' || !job.pieceOf(node).style.typed)
    return false;
  return (
    /^(boolean)?$/.test(state.typeArguments?.[0]?.getText() ?? '') &&
    /^(true|false)$/.test(state.arguments[0]?.getText() ?? '')
  );
}
