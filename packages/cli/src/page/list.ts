import type { Edit, FlagView, Preview } from './api';
import { createCard, layoutOf, type Card } from './card';
import { byId, setText } from './dom';

const MAX_CARDS = 200;

/** The cards of the flags that pass the search and the filter. `shown` hears which those are. */
export function createList(edit: (edit: Edit) => void, shown: (keys: string[]) => void) {
  const container = byId('flags');
  const search = byId<HTMLInputElement>('search');
  const onlyDue = byId<HTMLInputElement>('only-due');
  let flags: FlagView[] = [];
  let previews = new Map<string, Preview>();
  let cards = new Map<string, Card>();

  function cardFor(flag: FlagView): Card {
    const known = cards.get(flag.key);
    const card = known?.layout === layoutOf(flag) ? known : createCard(flag, edit);
    card.show(flag);
    card.showPreview(previews.get(flag.key));
    return card;
  }

  function summary(matching: number) {
    if (matching > MAX_CARDS) return `Showing ${MAX_CARDS} of ${matching} flags. Search to find the others.`;
    if (matching) return '';
    if (!flags.length) return 'The file has no flags yet. Add one, and it appears here.';
    return search.value.trim() ? 'No flag matches this search.' : 'No flag is due for removal.';
  }

  function render() {
    const words = search.value.toLowerCase().split(/\s+/);
    const matching = flags.filter(({ key, description, labels, due }) => {
      const text = [key, description, ...labels].join(' ').toLowerCase();
      return (due.length || !onlyDue.checked) && words.every((word) => text.includes(word));
    });
    const next = new Map(matching.slice(0, MAX_CARDS).map((flag) => [flag.key, cardFor(flag)]));
    // Moving an element takes the focus from it, so the cards that stay are left where they are.
    for (const [key, card] of cards) if (next.get(key) !== card) card.element.remove();
    [...next.values()].forEach(({ element }, index) => {
      if (container.children[index] !== element) container.insertBefore(element, container.children[index] ?? null);
    });
    cards = next;
    setText(byId('count-all'), String(flags.length));
    setText(byId('count-due'), String(flags.filter(({ due }) => due.length).length));
    setText(byId('summary'), summary(matching.length));
    shown([...cards.keys()]);
  }

  byId('filters').addEventListener('input', render);
  document.addEventListener('keydown', (event) => {
    if (event.key !== '/' || (event.target as Element).matches('textarea, [type=search]')) return;
    event.preventDefault();
    search.focus();
  });

  return {
    show(current: FlagView[]) {
      flags = current;
      render();
    },
    showPreviews(results: Preview[]) {
      previews = new Map(results.map((result) => [result.key, result]));
      for (const [key, card] of cards) card.showPreview(previews.get(key));
    },
  };
}
