"""Glyph notation, characters and big digits."""
from corrections import correction


@correction(release=(0, 4, 20, 0, 0, 20, 4, 0), today=(0, 4, 14, 0, 0, 14, 4, 0))
def numbers_in_braces_are_decimal(version):
    client = version.start()
    client.do("defchar g {0,4,14,0,0,14,4,0}", 'write "{g}"')
    return client.cells()[0][0]
