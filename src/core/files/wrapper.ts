// Finds the array that holds the items, in a file that is one object such as {"value": […]}.
import { visit } from 'jsonc-parser';

import { isJsonObject, type IJsonObject } from '../common/json';

const USUAL_NAMES = /^(?:value|items|data|results|records|rows|documents|docs)$/i;
const MAX_DEPTH = 3;

export interface IArrayPlace {
  readonly path: readonly string[];
  readonly start: number;
  /** Absent if the text ends inside the array. */
  end?: number;
}

/** The paths of the arrays that may hold the file's items. None, if the object is an item itself. */
export function itemArrays(object: IJsonObject, idNames: readonly string[]): string[][] {
  const hasId = (item: IJsonObject) => idNames.some(name => Object.hasOwn(item, name));
  if (hasId(object)) {
    return [];
  }
  const all = arraysIn(object, []);
  const filled = all.filter(({ items }) => items.length > 0);
  const outer = filled.filter(({ path }) => path.length === 1);
  if (outer.length > 0 && (filled.length === 1 || outer.length === Object.keys(object).length)) {
    return outer.map(({ path }) => path);
  }
  // An empty array beside plain values is more likely an item's own.
  const isBare = Object.keys(object).every(name => USUAL_NAMES.test(name) || name.startsWith('@'));
  return (filled.length === 0 && isBare ? all : filled)
    .filter(({ path, items }) => USUAL_NAMES.test(path.at(-1) ?? '') || items.some(hasId))
    .map(({ path }) => path);
}

function arraysIn(object: IJsonObject, at: string[]): { path: string[]; items: IJsonObject[] }[] {
  return Object.entries(object).flatMap(([name, value]) => {
    const path = [...at, name];
    if (Array.isArray(value)) {
      return value.every(isJsonObject) ? [{ path, items: value }] : [];
    }
    return isJsonObject(value) && path.length < MAX_DEPTH ? arraysIn(value, path) : [];
  });
}

/** Where the arrays that lie in no other array are, in an object's text, which may be cut short. */
export function arrayPlaces(text: string): IArrayPlace[] {
  const places: IArrayPlace[] = [];
  visit(text, {
    onArrayBegin: (start, _length, _line, _column, path) => {
      places.push({ path: path().map(String), start });
      return false;
    },
    onArrayEnd: (offset, length) => {
      const place = places.at(-1);
      if (place && length > 0) {
        place.end = offset + 1;
      }
    }
  });
  return places;
}
