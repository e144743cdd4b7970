import { RenderMode, ServerRoute } from '@angular/ssr';

export const serverRoutes: ServerRoute[] = [
  { path: 'static', renderMode: RenderMode.Prerender },
  { path: 'static-pro', renderMode: RenderMode.Prerender },
  { path: '**', renderMode: RenderMode.Server },
];
