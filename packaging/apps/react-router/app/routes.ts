import { index, route } from '@react-router/dev/routes';

export default [index('routes/home.tsx'), route('about', 'routes/about.tsx'), route('lounge', 'routes/lounge.tsx')];
