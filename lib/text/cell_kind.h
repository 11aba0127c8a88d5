/* The kinds of cell, and the names of their segments. */
#pragma once

enum cell_kind {
	CELL_7SEG,
	CELL_14SEG,
	CELL_16SEG,
	CELL_COLON,
	CELL_BAR,
	CELL_KIND_COUNT,
};

const char *cell_kind_name(enum cell_kind kind);

/* 8, 15 or 17, the point last; 0 for the kinds that take no character. */
unsigned cell_kind_segments(enum cell_kind kind);

/* "a", "g1", "dp". */
const char *cell_kind_segment_name(enum cell_kind kind, unsigned segment);
