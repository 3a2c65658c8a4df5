"""Storeys in a table, in the forms in which engineers keep them."""

import warnings

import openpyxl
import pytest

import tsuriai as ts
from support import SHARED, needs_shared


@pytest.fixture
def read(tmp_path):
    def call(table, encoding="utf-8"):
        name = "table.csv" if isinstance(table, str) else "table.xlsx"
        if isinstance(table, str):
            (tmp_path / name).write_bytes(table.encode(encoding))
        else:
            table.save(tmp_path / name)
        (tmp_path / "building.toml").write_text(f'storeys = "{name}"')
        return ts.read_model(tmp_path / "building.toml").storeys

    return call


def flat(item):
    """Return every value of a storey by its path, with numbers to 12 digits."""
    if isinstance(item, ts.Storey):
        return flat(item.model_dump(exclude_none=True))
    if not isinstance(item, dict | tuple):
        return {(): f"{item:.12g}" if isinstance(item, float) else item}
    parts = item.items() if isinstance(item, dict) else enumerate(item)
    return {(key, *path): leaf for key, part in parts for path, leaf in flat(part).items()}


def assert_same(found, expected):
    assert flat(tuple(found)) == flat(tuple(expected))


def bilinear(force, drift, **keys):
    return {"rule": "bilinear", "yield_force": force, "yield_drift": drift, **keys}


BARE = (
    ts.Storey(weight=3000, height=4, frame=bilinear(2400, 0.02)),
    ts.Storey(weight=2500, height=3.5, frame=bilinear(1500, 0.014)),
)
DAMPED = (BARE[0].replace(damper=bilinear(800, 0.003)), BARE[1])

BARE_TABLES = {
    "japanese": """階,重量(kN),階高(m),復元力特性,降伏耐力(kN),降伏変位(mm)
第2層,2500,3.5,バイリニア,1500,14
第1層,3000,4.0,バイリニア,2400,20
合計,5500,7.5,,,
※ 重量は地震用
""",
    "title of units": """単位: kN・cm
層,重量,階高,履歴則,降伏せん断力,降伏変位
1,3000,400,bilinear,2400,2
2,2500,350,bilinear,1500,1.4
""",
    "angles": """層,重量【kN】,階高【mm】,復元力特性,降伏耐力【kN】,降伏変形角【rad】
1,"3,000","4,000",bilinear,"2,400",0.005
2,"2,500","3,500",〃,"1,500",1/250
""",
    "per cent": """storey,weight,height,rule,yield_force,yield_drift [%]
1,3000,4,bilinear,2400,0.5
2,2500,3.5,bilinear,1500,0.4
""",
    "spare columns": """\
階,床面積(m2),重量(kN),ΣW(kN),Ai,階高(m),復元力特性,降伏耐力,降伏変位(mm),備考
2F,210,2500,2500,1.2,3.5,bilinear,1500,14,"屋上
塔屋を含む"
1F,250,3000,5500,1.0,4,bilinear,2400,20,
""",
    "figures given twice, and no crack point": """\
階,重量,質量,階高,復元力特性,Qc,δc,降伏耐力,降伏変位(mm),初期剛性(kN/mm)
1,3000,305.9,4,bilinear,0,0,2400,20,120
2,2500,254.9,3.5,bilinear,0,0,1500,14,107.1
""",
    "row of units": """階,重量,階高,復元力特性,降伏耐力,降伏変位
,kN,cm,,MN,mm
1,3000,400,bilinear,2.4,20
2,2500,350,bilinear,1.5,14
""",
}


@pytest.mark.parametrize("encoding", ["utf-8", "cp932"])
@pytest.mark.parametrize("form", BARE_TABLES)
def test_each_form_of_a_table_gives_the_same_storeys(read, form, encoding):
    assert_same(read(BARE_TABLES[form], encoding), BARE)


@pytest.mark.parametrize("none", [",,", "-,-,-", "なし,,", "none,,", "bilinear,0,3", ",0,0"])
def test_a_storey_without_a_damper(read, none):
    table = f""",,,主架構,,,ダンパー,,
階,重量,階高,復元力特性,降伏耐力,降伏変位(mm),復元力特性,降伏耐力,降伏変位(mm)
2,2500,3.5,bilinear,1500,14,{none}
1,3000,4,bilinear,2400,20,bilinear,800,3
"""
    assert_same(read(table), DAMPED)


def test_merged_cells_count_for_every_storey(read):
    book = openpyxl.Workbook()
    keys = ["復元力特性", "降伏耐力(kN)", "降伏変位(mm)"]
    book.active.append(["階", "重量(kN)", "階高(m)", "主架構", None, None, "ダンパー"])
    book.active.append([None, None, None, *keys, *keys])
    book.active.append([2, 2500, 3.5, "bilinear", 1500, 14, "bilinear", 800, 3])
    book.active.append([1, 3000, 4, None, 2400, 20])
    for cells in ("A1:A2", "B1:B2", "C1:C2", "D1:F1", "G1:I1", "D3:D4", "G3:G4", "H3:H4", "I3:I4"):
        book.active.merge_cells(cells)
    assert_same(read(book), [storey.replace(damper=DAMPED[0].damper) for storey in BARE])


ISOLATED = (
    ts.Storey(
        mass=450,
        height=1.5,
        isolation=True,
        frame={"rule": "elastic", "stiffness": 3300},
        viscous={"coefficient": 500, "stiffness": 3e4, "relief_force": 150, "post_relief": 0.07},
    ),
    ts.Storey(
        mass=300,
        height=3.5,
        frame=bilinear(2000, 0.01, limit_drift={"standard": 0.06, "long-duration": 0.05}),
        damper=[
            bilinear(400, 0.002, fatigue={"drift": 0.02, "cycles": 120, "exponent": 0.49}),
            bilinear(200, 0.004, support_stiffness=5e5),
        ],
    ),
)
COLUMNS = [  # in English, in Japanese, and the cells of storeys 1 and 2
    ("storey", "層", "1", "2"),
    ("mass [t]", "質量(t)", "450", "300"),
    ("height", "階高", "1500", "3500"),
    ("isolation", "免震層", "○", ""),
    ("rule", "復元力特性", "elastic", "bilinear"),
    ("stiffness", "剛性", "3.3", ""),
    ("yield_force", "降伏耐力", "", "2000"),
    ("yield_drift", "降伏変位", "", "10"),
    ("limit_drift_standard", "limit_drift_standard", "", "60"),
    ("limit_drift.long-duration", "frame_limit_drift_long_duration", "", "50"),
    ("damper_rule", "ダンパー復元力特性", "", "bilinear"),
    ("damper_yield_force", "ダンパー降伏耐力", "", "400"),
    ("damper_yield_drift", "ダンパー降伏変位", "", "2"),
    ("damper_fatigue_drift", "ダンパー疲労振幅", "", "20"),
    ("damper_fatigue_cycles", "ダンパー疲労回数", "", "120"),
    ("damper_fatigue_exponent", "ダンパー疲労指数", "", "0.49"),
    ("damper2_rule", "ダンパー2復元力特性", "", "bilinear"),
    ("damper_2_yield_force", "ダンパー2降伏耐力", "", "200"),
    ("damper2_yield_drift", "ダンパー2降伏変位", "", "4"),
    ("damper2_support_stiffness", "ダンパー2支持部材剛性", "", "500"),
    ("viscous_coefficient", "減衰係数(kN·s/mm)", "0.5", "0"),
    ("viscous_stiffness", "オイルダンパー剛性", "30", ""),
    ("viscous_relief_force", "リリーフ荷重", "150", ""),
    ("viscous_post_relief", "減衰係数比", "0.07", ""),
]


@pytest.mark.parametrize("language", [0, 1], ids=["english", "japanese"])
def test_every_kind_of_element(read, language):
    rows = list(zip(*COLUMNS, strict=True))
    table = "\n".join(["単位: kN・mm", *map(",".join, [rows[language], *rows[2:]])])
    with warnings.catch_warnings(action="error"):
        assert_same(read(table), ISOLATED)


@pytest.mark.parametrize(
    ("name", "rule"),
    [
        ("原点指向型", "origin"),
        ("剛性低下型", "clough"),
        ("武田モデル", "takeda"),
        ("スリップ型", "slip"),
    ],
)
def test_japanese_names_of_rules(read, name, rule):
    assert read(BARE_TABLES["japanese"].replace("バイリニア", name))[0].frame.rule == rule


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("107.1", "1071", "storey 2, frame: stiffness is 1.071e"),
        ("305.9", "3000", "mass is 3000 t"),
    ],
)
def test_a_figure_given_twice_must_agree(read, old, new, message):
    with pytest.raises(ts.InputError, match=message):
        read(BARE_TABLES["figures given twice, and no crack point"].replace(old, new))


def test_levels_given_as_heights_are_warned_of(read):
    rows = [f"{n},3000,{3.5 * n},bilinear,3000,0.02" for n in (1, 2, 3)]
    with pytest.warns(ts.InputWarning, match="levels above the ground"):
        read("\n".join(["階,重量,高さ,復元力特性,降伏耐力,降伏変位", *rows]))


TABLE = """Storey data;;;;;;
階;Weight (kN);height [mm];frame.rule;frame yield_force [kN];\
frame_yield_drift [mm];damper_rule;damper_stiffness [kN/mm];remarks
2F;1.961,33;3000;Takeda;900,5;1/250;;;top
1F;2.941,995;3500;bilinear;1200;8,5;elastic;40;
"""


def test_storeys_from_a_table_in_any_stated_order(read):
    lower, upper = read(TABLE, "cp932")
    assert (lower.mass, lower.height, lower.frame.yield_drift) == pytest.approx((300, 3.5, 0.0085))
    assert (upper.mass, upper.frame.yield_force, upper.frame.yield_drift) == pytest.approx(
        (200, 900.5, 0.012)
    )
    assert (lower.damper.stiffness, upper.damper, upper.frame.rule) == (40000, None, "takeda")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("2F", "3F", "line 3: expected storey 2"),
        ("階", "note", "order of the rows"),
        ("Weight", "Wieght", "Did you mean"),
        ("elastic;40", "elastic;", "line 4, storey 1, damper: stiffness is missing"),
        ("remarks", "isolation", "line 3, storey 2, isolation: write true or false"),
    ],
)
def test_faults_of_a_table(read, old, new, message):
    with pytest.raises(ts.InputError, match=rf"table\.csv.*{message}"):
        read(TABLE.replace(old, new))


@needs_shared
@pytest.mark.parametrize(
    ("name", "twin"),
    [
        ("merged", "damped"),
        ("sou", "bare"),
        ("japanese", "bare"),
        ("note", "bare"),
        ("unit-title", "bare"),
    ],
)
def test_the_reference_tables(name, twin):
    found, expected = (ts.read_model(SHARED / f"cases/inputs/{n}.toml") for n in (name, twin))
    assert_same(found.storeys, expected.storeys)


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("bending_stiffness", "2e9"),
        ("曲げ剛性 (kN·m²)", "2e9"),
        ("等価曲げ剛性EI[kN・cm2]", "2e13"),
        ("EI (kNm2)", "2e9"),
        ("Flexural rigidity (N mm2)", "2e18"),
    ],
)
def test_bending_stiffness_is_a_column_beside_the_shear_stiffness(read, heading, cell):
    head = f"階,質量 (t),階高 (m),復元力,せん断剛性 (kN/mm),降伏耐力 (kN),{heading}\n"
    lower, upper = read(f"{head}1,300,4,bilinear,200,2000,{cell}\n2,300,4,bilinear,100,1500,\n")
    assert lower.bending_stiffness == pytest.approx(2e9)
    assert lower.frame.initial_stiffness == pytest.approx(2e5)
    assert upper.bending_stiffness is None
