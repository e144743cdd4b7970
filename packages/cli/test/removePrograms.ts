import fc from 'fast-check';

/** The values that generated programs compare the flag `f` with, and a fallback that fits each. */
export const VALUES = [
  { value: true, fallback: 'false' },
  { value: false, fallback: 'true' },
  { value: 'b', fallback: "'a'" },
  { value: 0, fallback: '5' },
];

const LITERALS = ['true', 'false', "'a'", "'b'", "''", '0', '2', 'null'];

/** Makes `count` programs, each from its own seeded stream of choices. */
export function generate(make, count, seed) {
  const streams = fc.sample(fc.infiniteStream(fc.noBias(fc.nat(1e6))), { numRuns: count, seed });
  return streams.map((stream) => {
    const pick = (list) => list[stream.next().value % list.length];
    const one = (...makers) => pick(makers)();
    const some = (most, each) => Array.from({ length: pick([...Array(most).keys()]) + 1 }, each);
    return make({ pick, one, some });
  });
}

/** Expressions over `reads` of the flag and `others`. They have only the parentheses that were drawn, or must be. */
function expressions({ pick, one }, reads, others, literals = LITERALS) {
  const leaf = () => one(reads, reads, others, () => pick(literals));
  const group = (depth) => (depth > 0 ? `(${any(depth)})` : leaf());
  const operand = (depth) =>
    one(
      leaf,
      () => group(depth),
      () => `!${one(leaf, () => group(depth))}`,
    );
  const logical = (depth) =>
    `${operand(depth - 1)} ${pick(['&&', '||'])} ${one(
      () => operand(depth - 1),
      () => `${leaf()} ${pick(['&&', '||'])} ${leaf()}`,
    )}`;
  const any = (depth) =>
    depth <= 0
      ? leaf()
      : one(
          () => operand(depth - 1),
          () => logical(depth),
          () => logical(depth),
          () => `${one(reads, others)} ?? ${operand(depth - 1)}`,
          () => `${operand(depth - 1)} ${pick(['===', '!==', '==', '>', '+'])} ${operand(depth - 1)}`,
          () =>
            `${one(
              () => operand(depth - 1),
              () => logical(depth),
            )} ? ${any(depth - 1)} : ${any(depth - 1)}`,
        );
  return any;
}

/** A module whose function `run(x, y, log)` logs and returns. Its few names shadow and meet each other. */
export const script = (fallback) => (random) => {
  const { pick, one, some } = random;
  const end = pick([';', ';', '']);
  const gap = pick(['\n', '\n', '\r\n']);
  let effects = 0;

  function statements(depth, outer, context) {
    // A name is declared at the top of its block, so that no use meets it too early.
    const fresh = ['a', 'b', 'c'].filter(() => pick([true, false, false]));
    let names = outer.filter((name) => !fresh.includes(name));
    const reads = () =>
      pick([
        `client.isOn('f')`,
        `client.isOff('f')`,
        `client.getValue('f', ${fallback})`,
        `read('f')`,
        'isOn()',
        `client.getFeature('f').on`,
        ...names,
        ...names,
      ]);
    const others = () =>
      one(
        () => pick(['x', 'y', `client.isOn('g')`]),
        () => `log(${effects++}, ${pick(['x', 'y', '1', '0'])})`,
      );
    const value = expressions(random, reads, others);
    const test = () =>
      one(
        reads,
        () => `!${reads()}`,
        () => value(1),
        () => value(2),
      );
    const operand = () => one(reads, () => `(${test()})`);
    const block = (inner = context) => `{${gap}${statements(depth - 1, names, inner)}${gap}}`;
    const exit = () =>
      one(
        () => `return ${value(1)}${end}`,
        () => `return${end}`,
        () => `${pick(context)}${end}`,
      );
    const simple = () =>
      one(
        () => `log(${effects++}, ${value(2)})${end}`,
        () =>
          `log(${effects++}, { v: ${value(1)}, ...(${operand()} && { w: 1 }) }, [...(${operand()} ? [1, x] : [])], \`t\${${value(1)}}\`)${end}`,
        () => `x = ${value(1)}${end}`,
        () => `${reads()} ${pick(['&&', '||'])} log(${effects++})${end}`,
        () => `log(${effects++}, (() => ${operand()} ? { k: 1 } : ${value(1)})())${end}`,
      );
    const risky = () => `{ ${pick([`[x, y] = [y, x]`, `(x ? log : log)(${effects++})`])}${end} }`;
    const body = () => one(block, block, simple, exit, risky, () => `{ ${exit()} }`);
    const branch = () =>
      `if (${test()}) ${body()}${one(
        () => '',
        () => `${gap}else ${body()}`,
        () => (depth > 0 ? `${gap}else ${(depth--, branch())}` : ''),
      )}`;
    const clause = (label) =>
      `${label}:${gap}${one(
        () => '',
        simple,
        () => `${simple()}${gap}break${end}`,
        () => block([...context, 'break']),
        () => `if (${test()}) break${end}${gap}${simple()}`,
        exit,
      )}`;
    const labels = () => [...LITERALS.map((each) => `case ${each}`), 'default'].filter(() => pick([true, false]));

    const declarations = fresh.map((name) => {
      const text = one(
        () => `${pick(['const', 'const', 'let'])} ${name} = ${one(reads, () => value(1))}${end}`,
        () => `const { ${pick(['on', 'off', 'value'])}: ${name} } = client.getFeature('f')${end}`,
      );
      names = [...names, name];
      return text;
    });
    const rest = some(3, () =>
      depth <= 0
        ? one(simple, simple, () => `if (${test()}) ${exit()}`)
        : one(
            simple,
            branch,
            branch,
            () => `if (${test()}) ${branch()}`,
            () => `switch (${reads()}) {${gap}${labels().map(clause).join(gap)}${gap}}`,
            () => `for (let y of [0, 1]) ${block([...context, 'break', 'continue'])}`,
            () => `if (${test()}) { var hoisted = ${value(1)} }${gap}log(${effects++}, hoisted)${end}`,
          ),
    );
    return [...declarations, ...rest].join(gap);
  }

  return [
    `import { client, isOn, read } from './flags'${end}`,
    `export function run(x, y, log) {`,
    statements(2, [], ['return 7']),
    '}',
    '',
  ].join(gap);
};

/** What `script` imports. `client` is the test's. */
export const scriptFlags = (fallback) => `import { createClient } from 'halyard-flags';
export const client = createClient();
export const read = (key) => client.getValue(key, ${fallback});
export function isOn() { if (!client.isOn('f')) return false; return true; }
`;

/** Markup of texts and elements, on one line or several, with whatever `special` makes in between. */
function markup({ pick, one, some }, special) {
  let words = 0;
  const space = () => pick(['', ' ', '\n', '\n  ']);
  const children = (depth) =>
    space() +
    some(3, () =>
      depth <= 0
        ? one(
            () => `w${words++}`,
            () => `<i>w${words++}</i>`,
          )
        : one(
            () => `w${words++}`,
            () => `<b>${children(depth - 1)}</b>`,
            ...Array(3).fill(() => special(() => children(depth - 1), space)),
          ),
    )
      .map((child) => child + space())
      .join('');
  return children(3);
}

const wanted = ({ pick }) => pick([undefined, undefined, 'true', "'b'", '0']);

/** A React component of the props `x` and `y`. */
export const jsx = (fallback) => (random) => {
  const { pick, one } = random;
  const value = expressions(
    random,
    () => pick(['on', 'value']),
    () => pick(['x', 'y']),
  );
  const body = markup(random, (children) => {
    const element = () =>
      one(
        () => `<u>${children()}</u>`,
        () => `<>${children()}</>`,
        () => `(\n<u>${children()}</u>\n)`,
      );
    const equals = wanted(random);
    return one(
      () => `{${value(1)}}`,
      () => `{(${value(1)}) && ${element()}}`,
      () => `{${pick(['on', '!on', 'x && on'])} ? ${element()} : ${one(element, () => 'null')}}`,
      () => `<Count>${children()}</Count>`,
      () =>
        `<FeatureFlag flag="f"${equals ? ` value={${equals}}` : ''}${one(
          () => '',
          () => ` fallback={${element()}}`,
          () => ' fallback="no"',
        )}>${children()}</FeatureFlag>`,
    );
  });
  return `import { FeatureFlag, useFeatureIsOn, useFeatureValue } from 'halyard-flags/react';
const Count = ({ children }) => <s>{children}</s>;
export default function App({ x, y }) {
  const on = useFeatureIsOn('f');
  const value = useFeatureValue('f', ${fallback});
  return <div title={String(${value(2)})}>${body}</div>;
}
`;
};

/** A Vue file of the props `x` and `y`. */
export const vue = (fallback) => (random) => {
  const { pick, one } = random;
  const value = expressions(
    random,
    () => pick(['on', 'value', 'off']),
    () => pick(['x', 'y']),
  );
  const body = markup(random, (children, space) => {
    const branch = (directive) => ((tag) => `<${tag} ${directive}>${children()}</${tag}>`)(pick(['u', 'template']));
    const maybe = (directive) =>
      one(
        () => '',
        () => space() + branch(directive),
      );
    const equals = wanted(random);
    return one(
      () => `{{ ${value(1)} }}`,
      () => branch(`v-if="${value(1)}"`) + maybe(`v-else-if="${value(1)}"`) + maybe('v-else'),
      () => `<u v-for="on in [0, 1]" :title="String(${value(1)})">${children()}</u>`,
      () =>
        `<FeatureFlag ${pick(['', '', 'v-if="on" ', 'v-if="x" '])}flag="f"${equals ? ` :value="${equals}"` : ''}>${children()}${one(
          () => '',
          () => branch('#fallback').replace(/^<u (.*)<\/u>$/s, '<template $1</template>'),
        )}</FeatureFlag>`,
    );
  });
  return `<script setup>
import { FeatureFlag, useFeatureIsOn, useFeatureValue } from 'halyard-flags/vue';
import { computed } from 'vue';
defineProps(['x', 'y']);
const on = useFeatureIsOn('f');
const value = useFeatureValue('f', ${fallback});
const off = computed(() => !on.value);
</script>
<template><div>${body}</div></template>
`;
};

/** An Angular component with the fields `x` and `y`. */
export const angular = (fallback) => (random) => {
  const { pick, one, some } = random;
  const value = expressions(
    random,
    () => pick(['on()', 'value()']),
    () => pick(['x', 'y', '(x | json)']),
  );
  const directive = { false: 'boolean', true: 'boolean', "'a'": 'string', 5: 'number' }[fallback];
  const templates = [];
  const body = markup(random, (children, space) => {
    const tag = pick(['u', 'ng-container']);
    function otherwise() {
      if (pick([true, false])) return '';
      const content = children();
      return `; else t${templates.push(`<ng-template #t${templates.length + 1}>${content}</ng-template>`)}`;
    }
    const equals = wanted(random);
    return one(
      () => `{{ ${value(1)} }}`,
      () =>
        `@if (${value(1)}) {${children()}}${one(
          () => '',
          () => `${space()}@else if (${value(1)}) {${children()}}`,
        )}${one(
          () => '',
          () => ` @else {${children()}}`,
        )}`,
      () => `@if (value(); as named) {{{ named }}${children()}}`,
      () =>
        `@switch (value()) {${some(3, () => `@case (${pick(LITERALS)}) {${children()}}`).join(space())}${one(
          () => '',
          () => ` @default {${children()}}`,
        )}}`,
      () => `<${tag} *ngIf="${value(1)}${otherwise()}">${children()}</${tag}>`,
      () =>
        `<${tag} *${directive}FeatureFlag="'f'; default: ${fallback}${equals ? `; value: ${equals}` : ''}${otherwise()}; let got">{{ got }}${children()}</${tag}>`,
    );
  });
  return `import { JsonPipe, NgIf } from '@angular/common';
import { Component, computed } from '@angular/core';
import { FlagsModule, injectFeatureValue } from 'halyard-flags/angular';
@Component({ selector: 'app-root', imports: [FlagsModule, JsonPipe, NgIf], template: \`<div>${body}</div>${templates.join('')}\` })
export default class App {
  value = injectFeatureValue('f', ${fallback});
  on = computed(() => !!this.value());
}
`;
};
