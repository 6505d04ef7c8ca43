// Shows the view that the address names. A view starts solving when it is first shown.
import { byId } from './dom.js';
import { ShopView } from './shop-view.js';
import { WardView } from './ward-view.js';

const VIEWS = { ward: WardView, shop: ShopView };
const started: Record<string, object> = {};

function showView(): void {
  const chosen = location.hash === '#shop' ? 'shop' : 'ward';
  for (const name of Object.keys(VIEWS)) {
    byId(`${name}-view`).hidden = name !== chosen;
    document.querySelector(`nav a[href="#${name}"]`)?.setAttribute('aria-current', name === chosen ? 'page' : 'false');
  }
  started[chosen] ??= new VIEWS[chosen]();
}

addEventListener('hashchange', showView);
showView();
