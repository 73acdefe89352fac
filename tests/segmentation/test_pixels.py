"""The quick forms of common image operations, against SciPy's and NumPy's plain ones."""

import numpy as np
import pytest
from scipy import ndimage

from thermo_pipeline.segmentation._pixels import enlarged, paint, regions, thinned

SHAPES = [(1, 1), (1, 4), (4, 1), (2, 2), (1, 50), (50, 1), (40, 50)]


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("min_pixels", [0, 1, 4, 5, 8, 13])
@pytest.mark.parametrize("share", [0.1, 0.35, 0.6, 1])
def test_regions_are_those_that_scipy_labels(shape, min_pixels, share):
    mask = np.random.default_rng(min_pixels).random(shape) < share
    labels, count = ndimage.label(mask, np.ones((3, 3)))
    expected = [np.argwhere(labels == number).tolist() for number in range(1, count + 1)]
    found = [
        np.add(np.argwhere(crop), (box[0].start, box[1].start)).tolist()
        for box, crop in regions(mask, min_pixels)
    ]
    assert sorted(found) == sorted(each for each in expected if len(each) >= min_pixels)


@pytest.mark.parametrize("radius", [1, 2, 5])
def test_a_diamond_of_just_the_least_size_is_kept(radius):
    y, x = np.ogrid[-6:7, -6:20]
    diamond = abs(x) + abs(y) <= radius
    diamond[0, -1] = True  # a speck, so that there is something to choose from
    size = 2 * radius * (radius + 1) + 1
    assert (len(regions(diamond, size)), len(regions(diamond, size + 1))) == (1, 0)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("dtype", [np.uint8, np.int32, np.float32])
def test_painting_a_crop_changes_the_image_as_numpy_does(shape, dtype):
    rng, box = np.random.default_rng(0), np.s_[3 : 3 + shape[0], 5 : 5 + shape[1]]
    image, values = rng.integers(0, 200, (2, 60, 60)).astype(dtype)
    where, expected = rng.random(shape) < 0.7, image.copy()
    np.copyto(expected[box], values[box], where=where)
    paint(image[box], values[box], where)
    assert np.array_equal(image, expected)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("step", [1, 2, 3])
@pytest.mark.parametrize("dtype", [bool, np.uint8, np.int16])
def test_enlarging_repeats_each_pixel_that_thinning_kept(shape, step, dtype):
    image = np.random.default_rng(0).integers(-300, 300, shape).clip(0).astype(dtype)
    rows, columns = np.indices(shape) // step * step
    assert np.array_equal(enlarged(thinned(image, step), step, shape), image[rows, columns])
