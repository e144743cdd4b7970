// Checks that an app which compiles with `exactOptionalPropertyTypes` may give `undefined` for any option or prop. It
// follows every export of every entry to the types that an app hands in, and lists the optional properties that refuse.
import { join, relative } from 'node:path';
import ts from 'typescript';
import { entries } from './entries.mjs';
import { root } from './run.mjs';

/** Data in a stored or published format, which has no `undefined`, and objects that only Halyard makes. */
const NO_OPTIONS = new Set(['FlagDefinition', 'Payload', 'Result', 'Snapshot', 'PageFlags', 'Evaluation', 'Subject']);
/** Exported types with these names are checked even if no function takes them. */
const OPTIONS = /(Options|Props|Config)$/;
/** Generic types can grow without end. */
const MAX_DEPTH = 12;

const { config } = ts.readConfigFile(join(root, 'tsconfig.base.json'), ts.sys.readFile);
const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
const files = Object.values(entries).map((source) => join(root, 'packages', `${source}.ts`));
// Without declared flags, a flag's value is `unknown`, which takes anything.
const declaredFlags = join(root, 'type-tests/register.ts');
const program = ts.createProgram([...files, declaredFlags], {
  ...options,
  exactOptionalPropertyTypes: true,
  types: ['node'],
});
const checker = program.getTypeChecker();

const isOurs = (node) => !!node && node.getSourceFile().fileName.startsWith(join(root, 'packages'));
const isInternal = (node) => ts.getJSDocTags(node).some(({ tagName }) => tagName.text === 'internal');
const isHidden = (node) =>
  isInternal(node) || ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier;

const problems = new Set();
const seen = { input: new Set(), output: new Set() };

/** Under this setting a missing property has a type of its own, which is not `undefined`. */
const takesUndefined = (type) =>
  type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown) ||
  (type.isUnion() ? type.types : [type]).includes(checker.getUndefinedType());

function checkProperty(property, side, depth) {
  const [declaration] = property.declarations ?? [];
  if (!isOurs(declaration) || isHidden(declaration)) return;
  const type = checker.getTypeOfSymbol(property);
  const isOptionalValue = property.flags & ts.SymbolFlags.Optional && !ts.isMethodSignature(declaration);
  if (side === 'input' && isOptionalValue && !takesUndefined(type)) {
    const file = declaration.getSourceFile();
    const { line } = file.getLineAndCharacterOfPosition(declaration.getStart());
    problems.add(`${relative(root, file.fileName)}:${line + 1}: \`${property.name}\` refuses \`undefined\`.`);
  }
  visit(type, side, depth);
}

/** `side` says whether the app hands a value of this type in, or gets one. A function's parameters turn that round. */
function visit(type, side, depth) {
  if (!type || ++depth > MAX_DEPTH || seen[side].has(type)) return;
  if (NO_OPTIONS.has((type.aliasSymbol ?? type.symbol)?.name)) return;
  seen[side].add(type);
  const follow = (next) => visit(next, side, depth);
  if (type.isUnionOrIntersection()) return type.types.forEach(follow);
  if (type.isTypeParameter()) return follow(type.getConstraint());
  if (!(type.flags & ts.TypeFlags.Object)) return;
  if (type.objectFlags & ts.ObjectFlags.Reference) checker.getTypeArguments(type).forEach(follow);
  for (const property of type.getProperties()) checkProperty(property, side, depth);
  follow(type.getStringIndexType());
  for (const signature of [...type.getCallSignatures(), ...type.getConstructSignatures()]) {
    if (signature.declaration && isInternal(signature.declaration)) continue;
    for (const parameter of signature.parameters) {
      visit(checker.getTypeOfSymbol(parameter), side === 'input' ? 'output' : 'input', depth);
    }
    follow(signature.getReturnType());
  }
}

for (const file of files) {
  for (const exported of checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))) {
    const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
    const statement = ts.findAncestor(exported.declarations[0], ({ parent }) => ts.isSourceFile(parent));
    if (isInternal(statement)) continue;
    if (symbol.flags & ts.SymbolFlags.Value) visit(checker.getTypeOfSymbol(symbol), 'output', 0);
    else if (OPTIONS.test(symbol.name)) visit(checker.getDeclaredTypeOfSymbol(symbol), 'input', 0);
  }
}

if (problems.size) {
  console.error([...problems].sort().join('\n'));
  process.exitCode = 1;
}
