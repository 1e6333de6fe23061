/** A reader stops after about this many. */
const MOST_LISTED = 12;

/** The first few, and how many more there are, with any advice on how to see those. */
export function listed(items: readonly string[], separator = ', ', advice = ''): string {
  const more = items.length - MOST_LISTED;
  const shown = more > 1 ? [...items.slice(0, MOST_LISTED), `and ${more} more${advice}`] : items;
  return shown.join(separator) || 'none';
}

/** Such as `65,536`. `toLocaleString` would first take 15 ms to load its locale. */
export const counted = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ',');
