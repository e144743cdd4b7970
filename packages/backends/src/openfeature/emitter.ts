// OpenFeature types a handler by its event enums, which no structural type can name.
type AnyHandler = (details?: never) => unknown;
type Handler = (details?: object) => unknown;

/** The `events` of a provider, as OpenFeature's SDK expects them. */
export interface Emitter {
  emit(event: string, details?: object): void;
  addHandler(event: string, handler: AnyHandler): void;
  removeHandler(event: string, handler: AnyHandler): void;
  removeAllHandlers(event?: string): void;
  getHandlers(event: string): Handler[];
  setLogger(logger: unknown): this;
}

export function createEmitter(): Emitter {
  const handlers = new Map<string, Handler[]>();
  const getHandlers = (event: string) => [...(handlers.get(event) ?? [])];
  return {
    getHandlers,
    emit: (event, details) => getHandlers(event).forEach((handler) => handler(details)),
    addHandler: (event, handler) => handlers.set(event, [...getHandlers(event), handler as Handler]),
    removeHandler(event, handler) {
      const rest = getHandlers(event).filter((other) => other !== handler);
      handlers.set(event, rest);
    },
    removeAllHandlers: (event) => (event ? handlers.delete(event) : handlers.clear()),
    // The client's own logger hears of handlers that throw.
    setLogger() {
      return this;
    },
  };
}
