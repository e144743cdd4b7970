import { TextEncoder } from 'node:util';
import type { ReactNode } from 'react';

// React's server renderer needs this as it loads, and jsdom lacks it.
Object.assign(globalThis, { TextEncoder });

/** Renders as a server does, in a test that has a window. */
export const renderToString = (app: ReactNode): string =>
  jest.requireActual('react-dom/server.node').renderToString(app);
