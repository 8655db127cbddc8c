"""Works that several studies cite. A report lists one once only if each study words it alike."""

from weirlog.reports.blocks import Reference

CLARK = Reference(
    "Clark, J. H., D. Reed, and M. Tracy. 2006. Abundance of coho salmon in the Lost River System, Yakutat, "
    "Alaska, 2003. Alaska Department of Fish and Game, Fishery Data Series No. 06-11, Anchorage."
)
ESKELIN = Reference(
    "Eskelin, A. A. 2004. An assessment of trap efficiency to estimate coho salmon smolt abundance in a "
    "small Alaskan stream. Master's thesis, University of Alaska Fairbanks."
)
SEBER = Reference(
    "Seber, G. A. F. 1982. The estimation of animal abundance and related parameters, 2nd edition. "
    "Charles Griffin, London."
)
