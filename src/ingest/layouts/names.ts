// What people call the columns and the events of their logs.
import type { EventKind, InputTable } from '../contract/api';

const TIME =
  'action_time event_time event_timestamp timestamp time_stamp datetime ts event_datetime event_ts click_time ' +
  'visit_time log_time behavior_time occurred_at time created_at create_time ' +
  '行为时间 动作时间 事件时间 操作时间 访问时间 点击时间 发生时间 日期时间 时间戳 时间';
const DATE = 'date event_date dt day 日期';
const USER =
  'user_id uid user visitor_id visitor customer_id member_id client_id distinct_id anonymous_id cookie_id ' +
  'device_id 用户id 用户编号 用户标识 用户 访客id 会员id 客户id';
const PRODUCT = 'product_id item_id sku_id goods_id sku product item 商品id 产品id 商品编号 产品编号 商品';
const CITY_ID = 'city_id 城市id 城市编号';
const EVENT =
  'event_type event_name event behavior_type behaviour_type behavior behaviour action_type action ' +
  '行为类型 事件类型 操作类型 事件名称 用户行为 行为 事件 动作 操作 type 类型';

/** Names of a line's total. It stands in for a price, and must not be multiplied by the quantity again. */
export const LINE_TOTALS =
  'revenue item_revenue purchase_revenue line_total total_price total_amount order_total order_value order_amount ' +
  'pay_amount payment_amount purchase_amount sales_amount subtotal total amount sales gmv ' +
  '实付金额 支付金额 订单金额 成交金额 消费金额 总金额 总价 销售额 金额';

/** For each table, the fields that a file's columns can fill, and their names with the likeliest first. */
export const FIELD_NAMES: Readonly<Record<InputTable, Readonly<Record<string, string>>>> = {
  user_visit_action: {
    action_time: TIME,
    user_id: USER,
    session_id: 'session_id user_session session visit_id sid 会话id 会话编号 会话标识 会话',
    event: EVENT,
    page_id:
      'page_id page page_path page_name page_url page_location url path screen_name url_path pathname current_url ' +
      'context_page_path 页面id 页面编号 页面名称 页面',
    product_id: PRODUCT,
    category_id:
      'category_id item_category cat_id cate_id product_category category ' +
      '品类id 类目id 分类id 类别id 商品类目id 商品类别id 商品分类id 商品类目 商品类别 品类 类目 分类 类别',
    search_keyword:
      'search_keyword search_term search_query keyword 搜索关键词 搜索关键字 搜索词 关键词 关键字',
    city_id: CITY_ID,
    date: DATE,
    click_category_id: 'click_category_id 点击品类id 点击的品类id 点击类目id',
    click_product_id: 'click_product_id 点击商品id 点击的商品id 点击产品id',
    order_category_ids: 'order_category_ids order_category_id 下单品类id 下单品类ids 订单品类id',
    order_product_ids: 'order_product_ids order_product_id 下单商品id 下单商品ids 下单产品id 订单商品id',
    pay_category_ids: 'pay_category_ids pay_category_id 支付品类id 支付品类ids',
    pay_product_ids: 'pay_product_ids pay_product_id 支付商品id 支付商品ids 支付产品id',
    price:
      'price unit_price item_price product_price sale_price sku_price goods_price price_usd ' +
      `单价 商品单价 价格 商品价格 售价 ${LINE_TOTALS}`,
    quantity: 'quantity qty item_quantity product_quantity units 数量 购买数量 商品数量 件数',
    product_name:
      'product_name item_name goods_name sku_name product_title item_title product item ' +
      '商品名称 产品名称 商品名 商品标题 商品',
    category_name:
      'category_name category_code cat_name cate_name category_title category_path product_category category ' +
      '品类名称 类目名称 分类名称 类别名称 商品类目 商品类别 品类 类目 分类 类别',
    anonymous_id:
      'anonymous_id anon_id visitor_id cookie_id device_id client_id user_pseudo_id 匿名id 访客id 设备id',
  },
  user_info: {
    user_id: `${USER} id 编号`,
    username: 'username login 用户名 登录名',
    name: 'name full_name 姓名 名字',
    age: 'age 年龄',
    professional: 'professional profession occupation job 职业',
    city: 'city city_name 城市 所在城市',
    sex: 'sex gender 性别',
  },
  product_info: {
    product_id: `${PRODUCT} id 编号`,
    product_name: 'product_name item_name goods_name name title 商品名称 产品名称 商品名 名称',
    extend_info: 'extend_info 扩展信息',
  },
  city_info: {
    city_id: `${CITY_ID} id 编号`,
    city_name: 'city_name city name 城市名称 城市名 城市 名称',
    area: 'area region 区域 地区 大区',
  },
  ad_log: {
    time: TIME,
    province: 'province state region 省份 省',
    city: 'city city_name 城市 市',
    user_id: USER,
    ad_id: 'ad_id ad advert_id adgroup_id creative_id 广告id 广告编号 广告',
    // Click flags are listed too, so that the user is asked about their values and impressions do not count as clicks.
    event: `${EVENT} clk is_click clicked click 是否点击`,
    date: DATE,
  },
};

export const EVENT_NAMES: Readonly<Partial<Record<InputTable, Partial<Record<EventKind, string>>>>> = {
  user_visit_action: {
    click:
      'view pv click clicks view_item select_item view_product viewed_product product_view product_viewed ' +
      'product_clicked item_viewed 浏览 点击',
    order:
      'cart add_to_cart carts order added_to_cart add_to_basket product_added added_product product_added_to_cart ' +
      'item_added 加购 加购物车 加入购物车 下单',
    pay:
      'purchase buy transaction pay purchased order_completed completed_order purchase_completed complete_purchase ' +
      'checkout_completed ecommerce_purchase in_app_purchase revenue_amount 购买 支付',
    step:
      'fav remove_from_cart 收藏 page page_view page_viewed screen screen_view identify session_start session_end ' +
      'first_visit user_engagement scroll view_item_list view_cart begin_checkout product_list_viewed product_removed ' +
      'cart_viewed checkout_started $pageview $pageleave $autocapture $screen $identify $mp_web_page_view ' +
      '[Amplitude]PageViewed',
  },
  ad_log: { click: 'click 点击', impression: 'impression 曝光 展示' },
};
