import { commonOptions } from '@shared/ssr';

export default defineFlags(commonOptions);
