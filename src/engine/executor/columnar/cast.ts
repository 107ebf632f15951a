import type { DataType } from '../../core/types';
import { columnFromValues, columnReader } from '../../batch/values';
import { formatDate } from '../../core/time/text';
import { doubles } from './work-arrays';
import { Declined } from './declined';
import { groupsOf } from './groups';
import { elementsOf, listsOf } from './lists';
import { columnOf } from './materialise';
import { checked, numbersOf } from './numbers';
import { lengthOf, pick, vectorOf, type Vector } from './vector';

/** Between numbers that keep their value, between integers and their plain digits, and from dates to text. An array's elements are cast, and a decimal keeps its scale. */
export function cast(vector: Vector, type: DataType): Vector {
  if (type.kind === 'array') {
    const elements = elementsOf(vector);
    return listsOf({ ...elements, values: cast(elements.values, type.element) });
  }
  const from = vector.type;
  if (type.kind === 'decimal' && from.kind === 'decimal' && type.precision >= from.precision)
    return { ...vector, type };
  if (type.kind !== 'string' && from.kind !== 'string') return checked(type, numbersOf(vector));
  // Ids repeat, so each is converted once.
  const { ids, count, firstRows } = groupsOf([vector], lengthOf(vector));
  const read = columnReader(columnOf(pick(vector, firstRows)));
  const texts = Array.from({ length: count }, (_, row) => {
    const value = read(row);
    if (value === null) return null;
    return vector.type.kind === 'date' ? formatDate(value as number) : value.toString();
  });
  if (type.kind === 'string') return pick(vectorOf(columnFromValues(type, texts)), ids);
  const numbers = doubles(count);
  texts.forEach((text, i) => {
    if (text !== null && !/^(0|-?[1-9]\d*)$/.test(text))
      throw new Declined('A string that is cast to an integer is not plain digits.');
    numbers[i] = text === null ? NaN : Number(text);
  });
  return pick(checked(type, numbers), ids);
}
