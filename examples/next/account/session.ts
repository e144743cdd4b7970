export const plans = [
  { id: 'free', name: 'Free', price: 0, pitch: 'Revenue and orders for one store.' },
  { id: 'pro', name: 'Pro', price: 30, pitch: 'Everything in Free, and CSV export.' },
  { id: 'business', name: 'Business', price: 90, pitch: 'Everything in Pro, and the audit log.' },
] as const;

/** This demo has no accounts, so the plan is a cookie. A real app takes it from the signed-in session. */
export function planOf(cookies: { get(name: string): { value: string } | undefined }) {
  const chosen = cookies.get('plan')?.value;
  return plans.find(({ id }) => id === chosen)?.id ?? 'free';
}
