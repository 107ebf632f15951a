// An image file as a data address that is small enough to keep in a notebook.
import { reason, ShufflebookError } from '../../engine';
import { IMAGE_TYPES } from '../document/images';

/** A larger image is scaled down and packed again. */
const SMALL_BYTES = 200_000;
const MOST_PIXELS_ACROSS = 1600;

export const ACCEPTED_IMAGES = [...new Set(Object.values(IMAGE_TYPES))];

function addressOf(content: Blob): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as string);
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(content);
  });
}

export async function storedImage(file: File): Promise<string> {
  const address = ACCEPTED_IMAGES.includes(file.type) ? await addressOf(file) : '';
  const image = Object.assign(new Image(), { src: address });
  await image.decode().catch(() => {
    throw new ShufflebookError(
      'input',
      reason(
        'NOT_AN_IMAGE',
        '{name} is not a PNG, JPEG, GIF, WebP or SVG image that this browser can read.',
        { name: file.name },
      ),
    );
  });
  // Drawing would stop an animation, and turn lines into pixels.
  if (file.size <= SMALL_BYTES || /gif|svg/.test(file.type)) return address;
  const scale = Math.min(1, MOST_PIXELS_ACROSS / Math.max(image.width, image.height));
  const canvas = new OffscreenCanvas(Math.ceil(image.width * scale), Math.ceil(image.height * scale));
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  const packed = await canvas.convertToBlob({ type: 'image/webp', quality: 0.85 });
  return packed.size < file.size ? addressOf(packed) : address;
}
