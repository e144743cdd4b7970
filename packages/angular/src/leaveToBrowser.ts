import { inject } from '@angular/core';
import { ChildrenOutletContexts, NavigationEnd, PRIMARY_OUTLET, Router, type Route } from '@angular/router';
import { filter, take } from 'rxjs';
import { isActive } from './watchRoute';

/** On a server: lets a route match, so that there is a page, and then empties the outlet for the browser to fill. */
export function leaveToBrowser(route: Route): true {
  const router = inject(Router);
  const outlets = inject(ChildrenOutletContexts);
  const ended = router.events.pipe(
    filter((event) => event instanceof NavigationEnd),
    take(1),
  );
  ended.subscribe(() => {
    const context = outlets.getContext(PRIMARY_OUTLET);
    if (!context || !isActive(router, route)) return;
    context.outlet?.deactivate();
    // An outlet that is created later would show this.
    context.route = null;
  });
  return true;
}
