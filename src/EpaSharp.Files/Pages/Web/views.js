import { byId } from './common.js';

const namedInAddress = () => byId(location.hash.slice(1));

// A file may hold further pages, each in a template that the address's fragment names. This puts the wanted one in the main page's
// place, and gives its data. All share the main page's drawing.
export async function openView(unpack) {
  const packed = byId('data').textContent, view = namedInAddress(), isView = view instanceof HTMLTemplateElement;
  addEventListener('hashchange', () => {
    const wanted = namedInAddress();
    if (!(wanted instanceof HTMLTemplateElement) && (wanted || !isView)) return;
    scrollTo(0, 0);
    location.reload();
  });
  if (!isView) return unpack(packed);
  for (const part of document.querySelectorAll('body > :not(template)')) part.remove();
  document.body.prepend(view.content);
  document.title = view.title;
  const [main, own] = await Promise.all([unpack(packed), unpack(byId('data').textContent)]);
  return { ...own, network: main.network, overlays: main.overlays };
}
