import { welcome, withFlags } from './flags/server';

export default withFlags({ precomputed: [welcome] });

export const config = { matcher: '/((?!_next/|icon.svg).*)' };
