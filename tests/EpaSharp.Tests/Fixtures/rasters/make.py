"""Writes one small field of numbers in many forms with GDAL, and beside them what GDAL reads back.

Usage: make.py FOLDER [NAME...]. The files in this folder were made by naming them.
"""
import json
import os
import sys

import numpy
from osgeo import gdal, osr

gdal.UseExceptions()
folder, wanted = sys.argv[1], sys.argv[2:]
COLUMNS, ROWS = 37, 21
TILES = "-co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16"
records = []


def source(bands=1, transform=(-122.1, 0.01, 0, 37.1, 0, -0.02), system="EPSG:4326"):
    """Its first 16 by 16 cells have no data, so that a sparse file leaves their tile out."""
    raster = gdal.GetDriverByName("MEM").Create("", COLUMNS, ROWS, bands, gdal.GDT_Float64)
    raster.SetGeoTransform(transform)
    reference = osr.SpatialReference()
    reference.SetFromUserInput(system)
    raster.SetSpatialRef(reference)
    rows, columns = numpy.mgrid[:ROWS, :COLUMNS]
    for band in range(1, bands + 1):
        values = (rows * 131 + columns * 37 * band) % 401 / 4 - 20
        values[:16, :16] = 99
        raster.GetRasterBand(band).WriteArray(values)
        raster.GetRasterBand(band).SetNoDataValue(99)
    return raster


def record(name, band):
    raster = gdal.Open(os.path.join(folder, name))
    read = raster.GetRasterBand(band)
    values = read.ReadAsArray().astype(float) * (read.GetScale() or 1) + (read.GetOffset() or 0)
    values[read.GetMaskBand().ReadAsArray() == 0] = numpy.nan
    x, y = gdal.ApplyGeoTransform(raster.GetGeoTransform(), 30.25, 18.75)
    place = None
    if raster.GetSpatialRef():
        wgs84 = osr.SpatialReference()
        wgs84.SetFromUserInput("OGC:CRS84")
        place = osr.CoordinateTransformation(raster.GetSpatialRef(), wgs84).TransformPoint(x, y)[:2]
    cells = [None if numpy.isnan(value) else value for value in values.flat]
    records.append({"name": name, "band": band, "map": [x, y], "place": place, "cells": cells})


def make(name, options="", raster=None, band=1, then=None, **settings):
    if wanted and name not in wanted:
        return
    for key, value in settings.items():
        gdal.SetConfigOption(key, value)
    written = gdal.Translate(os.path.join(folder, name), raster or source(), options=options)
    if then:
        then(written)
    del written
    for key in settings:
        gdal.SetConfigOption(key, None)
    record(name, band)


for kind in "Byte UInt16 Int16 UInt32 Int32 UInt64 Int64 Float32 Float64".split():
    for order in ["LITTLE", "BIG"]:
        for packing in ["NONE", "PACKBITS", "LZW", "DEFLATE", "LZW2", "DEFLATE2", "LZW3", "DEFLATE3"]:
            if packing.endswith("3") and "Float" not in kind:
                continue
            predictor = packing[-1] if packing[-1].isdigit() else "1"
            options = f"-ot {kind} -co ENDIANNESS={order} -co COMPRESS={packing.rstrip('23')} -co PREDICTOR={predictor}"
            # The floating predictor in big-endian files is left out, and so is untested.
            if (order, predictor) != ("BIG", "3"):
                make(f"{kind}-{order}-{packing}-strips.tif", options + " -co BLOCKYSIZE=4")
                make(f"{kind}-{order}-{packing}-tiles.tif", f"{options} {TILES}")

make("signed-bytes.tif", "-ot Byte -co PIXELTYPE=SIGNEDBYTE -a_nodata none -scale 0 100 0 100")
make("halves.tif", "-ot Float32 -co NBITS=16 -co COMPRESS=DEFLATE -co PREDICTOR=3")
make("twelve-bits.tif", "-ot UInt16 -co NBITS=12 -co COMPRESS=LZW")
make("big.tif", f"-ot Float32 -co BIGTIFF=YES -co COMPRESS=LZW -co PREDICTOR=3 {TILES}")
make("big-endian.tif", "-ot Int16 -co ENDIANNESS=BIG -co COMPRESS=DEFLATE -co PREDICTOR=2")
make("one-strip.tif", f"-ot Float32 -co BLOCKYSIZE={ROWS} -co COMPRESS=LZW")
make("sparse.tif", f"-ot Int16 -co SPARSE_OK=YES {TILES}")
make("sparse-packed.tif", f"-ot Int16 -co SPARSE_OK=YES -co COMPRESS=LZW {TILES}")
make("cloud.tif", "-of COG -ot Float32 -co BLOCKSIZE=128")
make("overviews.tif", "-ot Float32", then=lambda raster: raster.BuildOverviews("AVERAGE", [2, 4]))
make("scaled.tif", "-ot Int16 -a_scale 0.5 -a_offset 30 -co COMPRESS=PACKBITS")
make("point.tif", "-ot Int16 -mo AREA_OR_POINT=Point")
make("turned.tif", "-ot Int16", source(transform=(590000, 30, 10, 4100000, 8, -30), system="EPSG:32610"))
make("south-up.tif", "-ot Int16", source(transform=(-122, 0.01, 0, 37, 0, 0.01)))
make("world.tif", "-ot Int16 -a_nodata none -co PROFILE=BASELINE -co TFW=YES", GDAL_PAM_ENABLED="NO")
make("aux.tif", "-ot Int16 -a_scale 2 -co PROFILE=BASELINE")
make("inner-mask.tif", "-ot Int16 -a_nodata none -mask mask -co COMPRESS=LZW", GDAL_TIFF_INTERNAL_MASK="YES")
make("outer-mask.tif", "-ot Int16 -a_nodata none -mask mask", GDAL_TIFF_INTERNAL_MASK="NO")
make("alpha.tif", "-ot Byte -a_nodata none -b 1 -b mask -co ALPHA=YES")
with_nan = source()
with_nan.GetRasterBand(1).WriteArray(numpy.full((2, 3), numpy.nan), 20, 18)
make("nan.tif", "-ot Float32 -a_nodata nan", with_nan)
for interleave in ["PIXEL", "BAND"]:
    for packing in ["LZW -co PREDICTOR=2", "DEFLATE -co PREDICTOR=3"]:
        options = f"-ot Float32 -co INTERLEAVE={interleave} -co COMPRESS={packing}"
        make(f"bands-{interleave}-{packing[:3]}.tif", options, source(bands=3), band=2)
        make(f"bands-{interleave}-{packing[:3]}-tiles.tif", f"{options} {TILES}", source(bands=3), band=3)

make("grid.asc", "-of AAIGrid -ot Float32")
make("grid-float.flt", "-of EHdr -ot Float32")
make("grid-bands.bil", "-of EHdr -ot Int16", source(bands=3), band=2)

SYSTEMS = {
    "tmerc": "+proj=tmerc +lat_0=31 +lon_0=-111.3 +k=0.9999 +x_0=213360 +datum=NAD83 +units=ft",
    "lcc": "+proj=lcc +lat_0=36.5 +lon_0=-120.1 +lat_1=38.4 +lat_2=37.1 +x_0=200000 +y_0=50000 +datum=NAD83 +units=us-ft",
    "lcc1": "+proj=lcc +lat_0=18 +lat_1=18 +lon_0=-77.2 +k_0=0.999 +x_0=250000 +datum=WGS84",
    "aea": "+proj=aea +lat_0=23 +lon_0=-95 +lat_1=29.5 +lat_2=45.5 +datum=WGS84",
    "laea": "+proj=laea +lat_0=52 +lon_0=11 +x_0=432100 +datum=WGS84",
    "merc": "+proj=merc +lon_0=110 +k=0.997 +x_0=390000 +datum=WGS84",
    "merc2": "+proj=merc +lon_0=100 +lat_ts=-41 +datum=WGS84",
    "sterea": "+proj=sterea +lat_0=46 +lon_0=25.5 +k=0.99975 +x_0=500000 +datum=WGS84",
    "cass": "+proj=cass +lat_0=2 +lon_0=103 +datum=WGS84",
    "poly": "+proj=poly +lon_0=-54.5 +x_0=500000 +datum=WGS84",
    "omerc": "+proj=omerc +lat_0=4 +lonc=115 +alpha=53.3 +gamma=53.1 +k=0.99984 +x_0=590476 +y_0=442857 +datum=WGS84",
    "omerc-a": "+proj=omerc +no_uoff +lat_0=4 +lonc=115 +alpha=53.3 +gamma=53.1 +k=0.99984 +datum=WGS84",
    "utm-shifted": "+proj=utm +zone=31 +ellps=intl +towgs84=-87,-98,-121",
}
for name, system in SYSTEMS.items():
    raster = source(transform=(450000, 30, 0, 350000, 0, -30), system=system)
    make(f"system-{name}.tif", "-ot Byte", raster)
    make(f"system-{name}-esri.tif", "-ot Byte -co GEOTIFF_KEYS_FLAVOR=ESRI_PE", raster) if name == "lcc" else None

with open(os.path.join(folder, "by-gdal.json"), "w") as file:
    json.dump(records, file, separators=(",", ":"))
