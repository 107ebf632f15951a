import { t } from '#messages';
import { FILTER_FIELDS, type ParameterField } from '../shared/filter-fields';

export const SESSION_FIELDS: readonly ParameterField[] = [
  ...FILTER_FIELDS,
  { key: 'sampleSize', label: t('Sample size'), input: 'number', placeholder: '1000' },
  { key: 'seed', label: t('Sample seed'), input: 'number', placeholder: '0' },
  { key: 'perDay', label: t('Rank and sample each day'), input: 'switch' },
];
