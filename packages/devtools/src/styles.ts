// Sizes are in pixels, as `rem` would follow the app's root font.
export const styles = `
:host { all: initial !important; }
* { box-sizing: border-box; }
[hidden] { display: none !important; }

aside {
  --bg: #fff; --raised: #f5f6f8; --line: #e2e5ea; --edge: #858d9b; --text: #181c25; --muted: #586173;
  --accent: #2a55d9; --on-accent: #fff; --tint: #e9eeff;
  --good: #14713d; --warn: #8a4b00; --warn-tint: #fff6e3; --bad: #b42323; --bad-tint: #fdeeee;
  --mono: ui-monospace, SFMono-Regular, Menlo, Consolas, 'DejaVu Sans Mono', monospace;
  color-scheme: light dark;
  position: fixed; z-index: 2147483647; bottom: 16px; right: 16px; direction: ltr;
  display: flex; flex-direction: column-reverse; align-items: flex-end; gap: 10px;
  pointer-events: none; color: var(--text);
  font: 13px/1.45 system-ui, -apple-system, 'Segoe UI', sans-serif;
}
aside > * { pointer-events: auto; }
aside[data-position='left'] { right: auto; left: 16px; align-items: flex-start; }
@media (prefers-color-scheme: dark) {
  aside {
    --bg: #171a21; --raised: #20242e; --line: #303643; --edge: #6d778a; --text: #e9ecf2; --muted: #a3acbd;
    --accent: #8fabff; --on-accent: #10162b; --tint: #252f52;
    --good: #62d394; --warn: #f5c065; --warn-tint: #2b2517; --bad: #ff9c9c; --bad-tint: #351e21;
  }
}
@media print { aside { display: none; } }

[data-status] { --status: var(--warn); }
[data-status='ready'] { --status: var(--good); }
[data-status='error'] { --status: var(--bad); }
.status { color: var(--status); font-size: 12px; font-weight: 600; white-space: nowrap; }
.status::before, .launcher::before {
  content: ''; display: inline-block; width: 8px; height: 8px; border-radius: 50%; background: var(--status);
}
.status::before { margin-right: 6px; }

p, ul { margin: 0; padding: 0; }
code, textarea, .field input { font: 12px/1.5 var(--mono); }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 1px; }
.scroll:focus-visible, [role='tab']:focus-visible { outline-offset: -2px; }
button, input, select, textarea {
  border: 1px solid var(--edge); border-radius: 7px; background: var(--bg); color: inherit; padding: 5px 9px; margin: 0;
}
button, input, select { font: inherit; }
::placeholder { color: var(--muted); opacity: 1; }
button { border-color: var(--line); font-weight: 500; cursor: pointer; }
button:hover { border-color: var(--edge); }
button:disabled { cursor: not-allowed; opacity: .6; }
.primary { background: var(--accent); border-color: var(--accent); color: var(--on-accent); }
.link { border: 0; padding: 0 2px; background: none; color: var(--accent); text-decoration: underline; }

.launcher {
  display: flex; align-items: center; gap: 7px; height: 36px; padding: 0 14px; border-radius: 18px; font-weight: 600;
  box-shadow: 0 2px 10px #0003;
}
.badge { margin-right: -7px; padding: 2px 8px; border-radius: 11px; background: #f8c762; color: #2e1d00; font-size: 12px; }
.badge:empty, .problem:empty, .offers:empty { display: none; }

.sheet {
  display: flex; flex-direction: column; width: min(460px, 100vw - 32px); height: min(640px, 100vh - 78px);
  overflow: hidden; background: var(--bg); border: 1px solid var(--line); border-radius: 14px;
  box-shadow: 0 12px 40px #0003, 0 2px 6px #0001;
}
.head { display: flex; align-items: center; gap: 12px; padding: 10px 10px 2px 16px; }
.head strong { font-size: 15px; overflow-wrap: anywhere; }
.close { margin-left: auto; width: 28px; height: 28px; padding: 0; border-color: transparent; font-size: 18px; line-height: 1; color: var(--muted); }
.problem { margin: 6px 16px 2px; padding: 6px 10px; border-radius: 7px; background: var(--bad-tint); color: var(--bad); overflow-wrap: anywhere; }
[role='tablist'] { display: flex; padding: 0 8px; border-bottom: 1px solid var(--line); }
[role='tab'] { margin-bottom: -1px; padding: 8px; border: 0; border-bottom: 2px solid transparent; border-radius: 0; background: none; color: var(--muted); }
[role='tab'] + [role='tab'] { margin-left: 6px; }
[role='tab'][aria-selected='true'] { border-color: var(--accent); color: var(--text); }
[role='tabpanel'], .view { display: flex; flex: 1; flex-direction: column; min-height: 0; }
.scroll { flex: 1; overflow: auto; overscroll-behavior: contain; scrollbar-width: thin; }
.pad { padding: 12px 16px; }
.hint, .why, .summary { color: var(--muted); font-size: 12px; }
.tools { display: flex; gap: 8px; padding: 10px 16px; border-bottom: 1px solid var(--line); }
.tools input { flex: 1; min-width: 0; }
.summary, .heading, .foot { display: flex; align-items: center; justify-content: space-between; gap: 8px; padding: 10px 16px; }
.heading { min-height: 42px; padding-block: 4px; background: var(--raised); border-bottom: 1px solid var(--line); }
.foot { flex-wrap: wrap; background: var(--raised); border-top: 1px solid var(--line); }
.message:not(:empty) { padding: 7px 16px; background: var(--tint); font-size: 12px; }
.snippet { margin: 8px 16px; height: 180px; resize: none; white-space: pre; }

li { display: flex; flex-wrap: wrap; align-items: center; gap: 6px 12px; padding: 9px 16px; border-bottom: 1px solid var(--line); }
.overridden { background: var(--warn-tint); box-shadow: inset 3px 0 #e9a820; }
.about { flex: 1 1 0; min-width: 120px; overflow-wrap: anywhere; }
.key { font-size: 12.5px; font-weight: 600; }
.why { margin-top: 2px; }
.reason { margin-right: 3px; font-size: 10.5px; font-weight: 700; letter-spacing: .03em; }
.overridden .why { color: var(--warn); }
.bad, .error { color: var(--bad); }
.tag { margin-left: 3px; padding: 1px 6px; border-radius: 9px; background: var(--tint); color: var(--accent); font-size: 11px; font-weight: 600; white-space: nowrap; }
.value { max-width: 45%; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }

[role='switch'] { position: relative; width: 40px; height: 24px; padding: 0; border: 1px solid transparent; border-radius: 12px; background: var(--edge); }
[role='switch']::after {
  content: ''; position: absolute; top: 2px; left: 2px; width: 18px; height: 18px; border-radius: 50%; background: var(--bg);
}
[role='switch'][aria-checked='true'] { background: var(--accent); }
[role='switch'][aria-checked='true']::after { left: 18px; }
@media (prefers-reduced-motion: no-preference) { [role='switch']::after { transition: left .12s; } }
@media (forced-colors: active) { [role='switch']::after { background: ButtonText; } }
.field, details { width: 168px; }
.field input { width: 100%; }
.offers { display: flex; flex-wrap: wrap; gap: 4px; margin-top: 5px; }
.offers button { max-width: 100%; min-width: 24px; height: 24px; padding: 0 7px; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; font: 11px var(--mono); }
.offers [aria-pressed='true'] { background: var(--tint); border-color: var(--accent); color: var(--accent); }
summary { padding: 5px 9px; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; border-radius: 7px; background: var(--raised); cursor: pointer; }
details[open] { width: 100%; }
.editor { margin-top: 8px; }
.editor textarea { display: block; width: 100%; padding: 8px 10px; resize: vertical; }
.editor [aria-invalid='true'] { border-color: var(--bad); }
.error:not(:empty) { margin-top: 6px; font-size: 12px; }
.actions { display: flex; gap: 8px; margin-top: 8px; }
`;
