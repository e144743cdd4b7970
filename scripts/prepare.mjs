// npm runs this before it packs, and after it has installed a checkout's or a git dependency's own dependencies.
import { ensureBuilt } from './setup.mjs';

ensureBuilt();
