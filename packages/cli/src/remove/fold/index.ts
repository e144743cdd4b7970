import type T from 'typescript';
import type { Job } from '../model/job';
import { isJsx, isReference } from '../model/syntax';
import { foldDependencies, foldExpression, foldShorthand, foldSpread, foldTemplate } from './expressions';
import type { Folder } from './folder';
import { foldGuard } from './guards';
import { foldAttribute, foldChildren, foldGate } from './jsx';
import { foldBlock, foldStatement } from './statements';

function visitElement(folder: Folder, node: T.JsxElement | T.JsxSelfClosingElement | T.JsxFragment) {
  const { ts } = folder;
  if (foldGate(folder, node)) return;
  if (!ts.isJsxFragment(node)) folder.visit((ts.isJsxElement(node) ? node.openingElement : node).attributes);
  if (!ts.isJsxSelfClosingElement(node)) foldChildren(folder, node);
}

function visit(folder: Folder, node: T.Node): void {
  const { ts } = folder;
  const isInert = ts.isImportDeclaration(node) || ts.isExportDeclaration(node) || ts.isInterfaceDeclaration(node);
  if (isInert || (ts.isTypeNode(node) && !ts.isExpression(node)) || (ts.isIdentifier(node) && !isReference(ts, node)))
    return;
  if (
    ts.isSourceFile(node) ||
    ts.isBlock(node) ||
    ts.isModuleBlock(node) ||
    ts.isDefaultClause(node) ||
    ts.isCaseClause(node)
  ) {
    if (ts.isCaseClause(node)) folder.visit(node.expression);
    return foldBlock(folder, node.statements);
  }
  if (ts.isStatement(node)) return foldStatement(folder, node, false);
  if (isJsx(ts, node)) return visitElement(folder, node);
  if (ts.isJsxAttribute(node)) return foldAttribute(folder, node);
  if (ts.isShorthandPropertyAssignment(node)) return foldShorthand(folder, node);
  const isSpread = ts.isSpreadElement(node) || ts.isSpreadAssignment(node) || ts.isJsxSpreadAttribute(node);
  if (isSpread && foldSpread(folder, node)) return;
  if (ts.isCallExpression(node) && foldGuard(folder, node)) return;
  if (ts.isArrayLiteralExpression(node) && foldDependencies(folder, node)) return;
  if (ts.isExpression(node) && foldExpression(folder, node)) return;
  if (ts.isTemplateExpression(node)) return foldTemplate(folder, node);
  node.forEachChild(folder.visit);
}

export function createFolder(job: Job): Folder {
  const folder: Folder = { ...job, visit: (node) => void (node && visit(folder, node)) };
  return folder;
}
