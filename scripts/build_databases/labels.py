"""Model-labelled annotation: what a language model filled in where the packages are silent or wrong.

The build stops unless each symbol here is official in NCBI Gene.
"""


def _pairs(text: str) -> dict[str, str]:
    return {name: symbol for name, _, symbol in (pair.partition("=") for pair in text.split())}


# HOCOMOCO's UniProt entry names, and JASPAR's outdated or mouse names.
SYMBOLS = _pairs("""
    AP2E=TFAP2E ARI1A=ARID1A BHA09=BHLHA9 CGBP1=CGGBP1 CMTA1=CAMTA1 CMTA2=CAMTA2 COE2=EBF2 COE3=EBF3
    CR3L3=CREB3L3 CR3L4=CREB3L4 DMRTA=DMRTA1 DMRTD=DMRTC2 DMTA2=DMRTA2 ELYS=AHCTF1 F200B=FAM200B
    FER3L=FERD3L FOG1=ZFPM1 FWCH1=FLYWCH1 FXL19=FBXL19 GTD2A=GTF2IRD2 HEN2=NHLH2 HM20A=HMG20A HXA4=HOXA4
    HXA6=HOXA6 HXB5=HOXB5 HXB9=HOXB9 HXC4=HOXC4 HXD1=HOXD1 JERKY=JRK LRRF1=LRRFIP1 MAD4=MXD4 MRFL=MYRFL
    MSD1=MSANTD1 MSD4=MSANTD4 NGN1=NEUROG1 NKX63=NKX6-3 P66A=GATAD2A PF21A=PHF21A PRD10=PRDM10
    PRD13=PRDM13 PRD15=PRDM15 PRD16=PRDM16 RHXF2=RHOXF2 S2A4R=SLC2A4RG SETBP=SETBP1 SOLH2=SOHLH2
    SP14L=SP140L TDIF1=DNTTIP1 TF2L1=TFCP2L1 TF2LY=TGIF2LY TSH2=TSHZ2 TWST2=TWIST2 TZAP=ZBTB48
    Z280A=ZNF280A Z286B=ZNF286B Z518B=ZNF518B Z585A=ZNF585A Z585B=ZNF585B Z587B=ZNF587B Z705E=ZNF705EP
    Z705G=ZNF705G Z780A=ZNF780A Z780B=ZNF780B ZBT12=ZBTB12 ZBT16=ZBTB16 ZBT20=ZBTB20 ZBT22=ZBTB22
    ZBT24=ZBTB24 ZBT26=ZBTB26 ZBT37=ZBTB37 ZBT40=ZBTB40 ZBT41=ZBTB41 ZBT42=ZBTB42 ZBT43=ZBTB43
    ZBT44=ZBTB44 ZBT45=ZBTB45 ZBT47=ZBTB47 ZBT7C=ZBTB7C ZBT8A=ZBTB8A ZBT8B=ZBTB8B ZF64B=ZFP64
    ZF69B=ZFP69B ZKSC4=ZKSCAN4 ZKSC5=ZKSCAN5 ZKSC8=ZKSCAN8 ZN788=ZNF788P ZSA5A=ZSCAN5A ZSA5C=ZSCAN5C
    ZSC12=ZSCAN12 ZSC21=ZSCAN21 ZSC23=ZSCAN23 ZSC25=ZSCAN25 ZSC29=ZSCAN29 ZSCA1=ZSCAN1 ZSCA2=ZSCAN2
    ARNTL=BMAL1 HKR1=ZNF875 SCAND3=ZBED9 ZFP319=ZNF319 ZFP335=ZNF335 ZFP683=ZNF683
""")

# JASPAR motifs whose name is another gene's symbol. This NRF1 is NF-E2-related factor 1.
FACTORS = {"MA0089.3": "MAFG::NFE2L1"}

BHLH = "Basic helix-loop-helix factors (bHLH)"
BZIP = "Basic leucine zipper factors (bZIP)"
C2H2 = "C2H2 zinc finger factors"
MANY_FINGERS = "More than 3 adjacent zinc fingers"
DISPERSED_FINGERS = "Factors with multiple dispersed zinc fingers"
UNCHARACTERIZED = "Uncharacterized"

# Class, family, and the human genes that have them.
CLASSES = (
    (BHLH, "PAS domain factors", "AHRR BMAL1 HIF3A"),
    (BHLH, "Tal-related", "ATOH8 LYL1 MESP2"),
    (BZIP, "B-ATF-related factors", "BATF2"),
    (BZIP, "Jun-related", "NFE2L1"),
    (BZIP, "CREB-related factors", "ATF6"),
    (
        C2H2,
        DISPERSED_FINGERS,
        "ATMIN IKZF3 PRDM16 RLF ZFPM1 ZNF280A ZNF292 ZNF526 ZNF532 ZNF618 ZNF646 ZNF668",
    ),
    (C2H2, MANY_FINGERS, "PRDM10 ZBTB16 ZNF83 ZNF239 ZNF358 ZNF575"),
    (C2H2, "BED zinc finger factors", "CGGBP1"),
    ("BEN domain factors", "", "BANP"),
    (C2H2, MANY_FINGERS, "PRDM6 ZBTB49 ZFP91 ZNF788P ZSCAN5C"),
    (C2H2, "Three-zinc finger Kruppel-related", "SP7"),
    (C2H2, "Other factors with up to three adjacent zinc fingers", "DPF1 ZNF367 ZNF503 ZNF703 ZNF704"),
    ("Grainyhead domain factors", "Grainyhead-related factors", "GRHL3"),
    ("Grainyhead domain factors", "CP2-related factors", "UBP1"),
    ("SAND domain factors", "Sp140-Sp100", "SP100 SP140"),
    ("Tryptophan cluster factors", "Myb/SANT domain factors", "MYSM1 TERF1 TTF1"),
    ("CXXC zinc finger factors", "CpG-binding proteins", "CXXC4 FBXL19 KDM2A KMT2A KMT2B TET3"),
    ("Methyl-CpG-binding domain factors", "MBD", "MBD1 MBD3"),
    ("CENP-B-type helix-turn-helix factors", "CENP-B-related", "CENPB JRK POGK TIGD3 TIGD4 TIGD5 TIGD7"),
    ("Ski/Sno/Dac domain factors", "Dachshund-related", "DACH1 DACH2"),
    ("Ski/Sno/Dac domain factors", "SKOR", "SKOR1 SKOR2"),
    ("ARID", "ARID-related", "ARID1A"),
    ("CG-1 domain factors", "CAMTA", "CAMTA1 CAMTA2"),
    ("GTF2I-like repeat factors", "", "GTF2IRD2"),
    ("High-mobility group (HMG) domain factors", "HMG20-related factors", "HMG20A"),
    ("NDT80 domain factors", "MYRF-related", "MYRFL"),
    ("Other C4 zinc finger-type factors", "C4-GATA-related", "GATAD2A"),
    ("Homeo domain factors", "HD-ZF factors", "TSHZ2"),
    ("A.T hook factors", "", "AHCTF1 DNTTIP1 GLYR1 HMGA1 PHF21A SETBP1 TCF20"),
    ("C3H zinc finger factors", "", "MBNL2"),
    ("FLYWCH zinc finger factors", "FLYWCH1", "FLYWCH1"),
    (UNCHARACTERIZED, "", "CPEB1 LRRFIP1 PURB TAF1"),
)

# Names in common use that NCBI Gene lacks.
ALIASES = {
    "ESRRB": ["ERRbeta"],
    "NFKB1": ["p50"],
    "NFYA": ["NF-Y"],
    "RELA": ["NF-kappaB"],
    "POU5F1": ["Oct3/4"],
    "NR1H3": ["LXR"],
    "NFATC1": ["NFAT"],
    "NFATC2": ["NFAT"],
    "PUM1": ["Pumilio"],
    "PUM2": ["Pumilio"],
    "TBXT": ["Brachyury"],
    "NR1I2": ["PXR"],
    "RBPJ": ["RBP-Jkappa"],
    "PRKACA": ["PKA"],
}
